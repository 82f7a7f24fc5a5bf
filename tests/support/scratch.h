/* A private folder for the files that tests make. */
#pragma once

/* Makes the folder, and makes it the working folder. It is removed when the process exits, unless
 * a failed assertion ends that. Gives its path. */
const char *scratch_enter(void);

/* Removes a file, or a folder and all that is in it. It does not follow links. */
void scratch_remove(const char *path);

/* A file's content as a new string, or NULL if there is no such file. */
char *scratch_read(const char *path);
void scratch_write(const char *path, const char *text);
