i18n.gettext('retescope', preset: 'glib')
