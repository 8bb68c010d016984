/* Reads and updates an expectation's file, and reports its faults. */
#include "tools/ferry/run/expectation.h"

#include "tools/ferry/base/environment.h"

#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_FAULTS_SHOWN 20

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool expectation_prepare(struct expectation *expectation, const char *variable, struct error *error)
{
    const char *path = expectation->path;
    if (!pin_path_variable(variable, expectation->folder, error))
        return false;
    if (!path)
        return true;
    if (expectation->folder[0] && is_same_file(path, path_in(expectation->folder, expectation->list_name).text))
        return FAIL(error, "the run would write its %ss to %s; copy that out of the folder", expectation->form->noun,
                    path);
    if (!expectation->update && access(path, F_OK) != 0)
        return FAIL(error, "%s does not exist; add --update to write it", path);
    return expectation->update || list_read(expectation->form, path, &expectation->wanted, error);
}

void expectation_destroy(struct expectation *expectation)
{
    array_free(&expectation->wanted);
    array_free(&expectation->got);
}

void expectation_add(struct expectation *expectation, const void *item)
{
    void *room = array_push(&expectation->got, expectation->form->item_B);
    if (room)
        memcpy(room, item, expectation->form->item_B);
    expectation->ran_out_of_memory |= !room;
}

bool expectation_arrange(struct expectation *expectation, struct error *error)
{
    if (expectation->ran_out_of_memory)
        return FAIL(error, "out of memory for the run's %ss", expectation->form->noun);
    return expectation->form->arrange(&expectation->got, error);
}

/* A container may have nothing writable but /dev/shm. */
static bool make_folder(struct evidence *evidence)
{
    const char *const parents[] = {getenv("TMPDIR"), "/tmp", "/dev/shm", "."};
    for (size_t i = 0; i < ARRAY_SIZE(parents) && !evidence->folder[0]; i++) {
        char parent[PATH_MAX];
        if (!parents[i] || !realpath(parents[i], parent) ||
            snprintf(evidence->folder, PATH_MAX, "%s/ferry-XXXXXX", parent) >= PATH_MAX || !mkdtemp(evidence->folder))
            evidence->folder[0] = '\0';
    }
    return evidence->folder[0];
}

int expectation_make_picture(const struct expectation *expectation, const char *name)
{
    if (expectation->update || !make_folder(expectation->evidence))
        return -1;
    return open(path_in(expectation->evidence->folder, name).text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

static const char *picture_folder(const struct expectation *expectation)
{
    return expectation->folder[0] ? expectation->folder : expectation->evidence->folder;
}

void expectation_fault(struct expectation *expectation, const char *text, const char *picture)
{
    const char *folder = picture_folder(expectation);
    struct path path = path_in(folder, picture ?: "");
    struct stat status;
    bool has_picture = picture && folder[0] && stat(path.text, &status) == 0 && status.st_size;
    expectation->has_pictures |= has_picture;
    if (!expectation->fault_count)
        error_set(&expectation->first_fault, "%s", text);
    if (expectation->fault_count++ < MOST_FAULTS_SHOWN)
        say("%s%s%s", text, has_picture ? "; see " : "", has_picture ? path.text : "");
}

bool expectation_conclude(struct expectation *expectation, const char *remark, bool is_acceptable, struct error *error)
{
    const char *noun = expectation->form->noun;
    size_t count = expectation->fault_count ?: expectation->got.count;
    if (!expectation->fault_count) {
        say("%zu %s%s matched %s%s", count, noun, plural(count), expectation->path, remark);
        return true;
    }

    const char *folder = picture_folder(expectation);
    bool has_folder =
        expectation->folder[0] ||
        (expectation->has_pictures &&
         list_write(expectation->form, path_in(folder, expectation->list_name).text, &expectation->got, error));
    say("%zu %s%s did not match %s%s", count, noun, plural(count), expectation->path,
        is_acceptable ? "; --update accepts the run as it is" : "");
    if (is_acceptable)
        say("to see the change, run the accepted version with --%s OLD%s%s%s, then: ferry diff OLD %s --html "
            "report.html",
            expectation->flag, has_folder ? "" : " and this one with --", has_folder ? "" : expectation->flag,
            has_folder ? "" : " NEW", has_folder ? folder : "NEW");
    *error = expectation->first_fault;
    return false;
}

bool expectation_update(const struct expectation *expectation, struct error *error)
{
    size_t count = expectation->got.count;
    if (!list_write(expectation->form, expectation->path, &expectation->got, error))
        return false;
    say("wrote %zu %s%s to %s", count, expectation->form->noun, plural(count), expectation->path);
    return true;
}

void evidence_finish(const struct evidence *evidence, bool is_kept)
{
    DIR *listing = evidence->folder[0] && !is_kept ? opendir(evidence->folder) : NULL;
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
    rmdir(evidence->folder);
}
