/* Sets up the capture of hashes, and checks it with libxxhash. */
#include "tools/bench/capture.h"

#include "include/frame_name.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

static char folder[PATH_MAX], hashes_path[PATH_MAX + sizeof(HASHES_FILE)];

bool capture_start(struct error *error)
{
    snprintf(folder, sizeof(folder), "%s/ferry-bench-XXXXXX", getenv("TMPDIR") ?: "/tmp");
    if (!mkdtemp(folder) || setenv("FERRY_CAPTURE", folder, true) != 0 || setenv("FERRY_PNG", "off", true) != 0)
        return FAIL(error, "cannot capture in %s: %s", folder, strerror(errno));
    snprintf(hashes_path, sizeof(hashes_path), "%s/" HASHES_FILE, folder);
    return true;
}

bool capture_has_hash_of(const struct client_buffer *texels, struct error *error)
{
    char hash[17], start[sizeof(struct frame_text)] = "";
    snprintf(hash, sizeof(hash), "%016" PRIx64, XXH3_64bits(texels->data, texels->size_B));
    FILE *file = fopen(hashes_path, "r");
    bool found = file && fread(start, 1, sizeof(start) - 1, file) && strstr(start, hash);
    if (file)
        fclose(file);
    return found || FAIL(error, "the frame was not captured with the hash %s", hash);
}

void capture_finish(void)
{
    if (hashes_path[0]) {
        unlink(hashes_path);
        rmdir(folder);
    }
}
