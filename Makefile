# Short cuts for meson. Each target first installs the Debian packages it lacks.

BUILD ?= build
# Given to `meson setup` when the build folder is first made.
OPTIONS ?=
# What `make run` opens.
FILES ?= --example family.joshua

BUILD_PACKAGES = gcc libc6-dev meson ninja-build pkgconf gettext libglib2.0-dev libjson-glib-dev \
	libadwaita-1-dev libgtksourceview-5-dev libgraphviz-dev libxml2-utils librsvg2-common
TEST_PACKAGES = xvfb xauth dbus-daemon clips clips-common swi-prolog-nox desktop-file-utils \
	appstream shared-mime-info
LINT_PACKAGES = clang-format clang-tidy mypy shellcheck
DEB_PACKAGES = debhelper dpkg-dev build-essential

.PHONY: all run test bench screenshots lint format deb clean configure

all: configure
	ninja -C $(BUILD) app/retescope app/retescope-cli

configure:
	@build-aux/install-packages $(BUILD_PACKAGES) $(MORE_PACKAGES)
	@test -f $(BUILD)/build.ninja || meson setup $(BUILD) $(OPTIONS)

run: all
	GSETTINGS_SCHEMA_DIR=$(BUILD)/data $(BUILD)/app/retescope $(FILES)

test: MORE_PACKAGES = $(TEST_PACKAGES)
test: configure
	meson test -C $(BUILD) --print-errorlogs

bench: MORE_PACKAGES = time valgrind clips clips-common xvfb xauth dbus-daemon python3
bench: configure
	ninja -C $(BUILD)
	tests/bench/run $(BUILD)

screenshots: MORE_PACKAGES = xvfb xauth dbus-daemon fonts-cantarell
screenshots: all
	ninja -C $(BUILD) tests/screenshots
	SCREEN=1920x1080 GSETTINGS_SCHEMA_DIR=$(BUILD)/data \
		build-aux/headless $(BUILD)/tests/screenshots docs/images

lint: MORE_PACKAGES = $(LINT_PACKAGES)
lint: configure
	.ci/lint $(BUILD)

format:
	git ls-files -z '*.[ch]' | xargs -0 clang-format -i
	build-aux/list-translatable > po/POTFILES

deb:
	@build-aux/install-packages $(BUILD_PACKAGES) $(DEB_PACKAGES)
	build-aux/make-deb $(BUILD)

clean:
	rm -rf $(BUILD) build-ci build-ci-asan build-ci-tsan
