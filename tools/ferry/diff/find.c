/* Pairs what two folders hold: by their lists of frames and textures, or else by the names of their PNG files. */
#include "tools/ferry/diff/change.h"

#include "tools/ferry/lists/hashes.h"
#include "tools/ferry/lists/textures.h"

#include <dirent.h>
#include <errno.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LIST_FRAMES, LIST_TEXTURES, LIST_COUNT };

static const struct {
    const struct list_form *form;
    const char *name;
} lists[LIST_COUNT] = {{&hashes_form, HASHES_FILE}, {&textures_form, TEXTURES_FILE}};

/* A folder, or a list with the folder that it lies in. Without a folder it is a picture. */
struct operand {
    char folder[PATH_MAX];
    bool has_list;
    struct array items[LIST_COUNT];
    struct dirent **pictures; /* sorted */
    int picture_count;
};

struct search {
    struct operand operands[SIDE_COUNT];
    struct array *changes;
    size_t same_count;
    bool ran_out_of_memory;
};

static int is_png(const struct dirent *entry)
{
    const char *extension = strrchr(entry->d_name, '.');
    return extension && strcasecmp(extension, ".png") == 0;
}

static bool read_folder(const char *path, struct operand *operand, struct error *error)
{
    snprintf(operand->folder, sizeof(operand->folder), "%s", path);
    operand->picture_count = scandir(path, &operand->pictures, is_png, alphasort);
    if (operand->picture_count < 0)
        return FAIL(error, "%s: %s", path, strerror(errno));
    for (size_t i = 0; i < LIST_COUNT; i++) {
        struct path list_path = path_in(path, lists[i].name);
        struct stat status;
        if (stat(list_path.text, &status) != 0)
            continue;
        operand->has_list = true;
        if (status.st_size && !list_read(lists[i].form, list_path.text, &operand->items[i], error))
            return false;
    }
    return true;
}

static bool read_operand(const char *path, struct operand *operand, struct error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return FAIL(error, "%s: %s", path, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return read_folder(path, operand, error);
    for (size_t i = 0; i < LIST_COUNT && S_ISREG(status.st_mode) && !operand->has_list; i++) {
        struct error cause;
        operand->has_list = list_read(lists[i].form, path, &operand->items[i], &cause);
        if (!operand->has_list && !strstr(cause.text, FIRST_LINE_FAULT))
            return FAIL(error, "%s", cause.text);
    }
    const char *slash = strrchr(path, '/');
    if (operand->has_list)
        snprintf(operand->folder, sizeof(operand->folder), "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    return true;
}

static bool have_same_bytes(char *const paths[SIDE_COUNT])
{
    struct bytes old = {0}, new = {0};
    struct error ignored;
    bool same = file_read(paths[SIDE_OLD], NULL, NULL, &old, &ignored) &&
                file_read(paths[SIDE_NEW], NULL, NULL, &new, &ignored) &&
                old.size_B == new.size_B &&memcmp(old.data, new.data, old.size_B) == 0;
    free(old.data);
    free(new.data);
    return same;
}

static char *copy_text(struct search *search, const char *text)
{
    char *copy = strdup(text);
    search->ran_out_of_memory |= !copy;
    return copy;
}

static void free_change(struct change *change)
{
    free(change->title);
    free(change->detail);
    free(change->paths[SIDE_OLD]);
    free(change->paths[SIDE_NEW]);
}

static void keep_change(struct search *search, struct change *change)
{
    struct change *room = array_push(search->changes, sizeof(*room));
    search->ran_out_of_memory |= !room;
    if (room)
        *room = *change;
    else
        free_change(change);
}

/* A name is that of the picture, which need not exist, and NULL on a side that has no such item. */
static void consider(struct search *search, const char *title, const char *detail, const char *old_name,
                     const char *new_name)
{
    struct change change = {!old_name   ? CHANGE_ADDED
                            : !new_name ? CHANGE_REMOVED
                                        : CHANGE_CHANGED,
                            copy_text(search, title), copy_text(search, detail)};
    for (enum side side = 0; side < SIDE_COUNT; side++) {
        const char *name = side == SIDE_OLD ? old_name : new_name;
        struct path path = path_in(search->operands[side].folder, name ?: "");
        if (name && access(path.text, F_OK) == 0)
            change.paths[side] = copy_text(search, path.text);
    }
    bool has_both = change.paths[SIDE_OLD] && change.paths[SIDE_NEW];
    if (change.kind == CHANGE_CHANGED && !detail[0] && (!has_both || have_same_bytes(change.paths))) {
        search->same_count++;
        free_change(&change);
    } else {
        keep_change(search, &change);
    }
}

static void consider_frames(void *search, const struct listed_frame *old, const struct listed_frame *new)
{
    struct error title;
    error_set(&title, "frame %s", frame_name((old ?: new)->place).text);
    consider(search, title.text, old && new ? frame_difference(&old->record, &new->record, true).text : "",
             old ? frame_file(old->record.id).text : NULL, new ? frame_file(new->record.id).text : NULL);
}

static void consider_textures(void *search, const struct texture_record *old, const struct texture_record *new)
{
    struct error title;
    error_set(&title, "texture %s", texture_title(new ?: old).text);
    consider(search, title.text, old && new ? texture_difference(old, new).text : "",
             old ? texture_file(old).text : NULL, new ? texture_file(new).text : NULL);
}

static void consider_files(struct search *search, const struct operand *old, const struct operand *new)
{
    for (int i = 0, j = 0; i < old->picture_count || j < new->picture_count;) {
        const char *old_name = i < old->picture_count ? old->pictures[i]->d_name : NULL;
        const char *new_name = j < new->picture_count ? new->pictures[j]->d_name : NULL;
        int order = !new_name ? -1 : !old_name ? 1 : strcmp(old_name, new_name);
        consider(search, order <= 0 ? old_name : new_name, "", order <= 0 ? old_name : NULL,
                 order >= 0 ? new_name : NULL);
        i += order <= 0;
        j += order >= 0;
    }
}

static bool pair_operands(struct search *search, const char *const paths[SIDE_COUNT], struct error *error)
{
    const struct operand *old = &search->operands[SIDE_OLD], *new = &search->operands[SIDE_NEW];
    if (!old->folder[0] != !new->folder[0])
        return FAIL(error, "'%s' is neither a folder nor a list of frames or textures, as '%s' is",
                    paths[old->folder[0] ? SIDE_NEW : SIDE_OLD], paths[old->folder[0] ? SIDE_OLD : SIDE_NEW]);
    if (!old->folder[0]) {
        keep_change(search, &(struct change){CHANGE_CHANGED,
                                             copy_text(search, paths[SIDE_NEW]),
                                             copy_text(search, ""),
                                             {copy_text(search, paths[SIDE_OLD]), copy_text(search, paths[SIDE_NEW])}});
    } else if ((!old->has_list && old->picture_count) || (!new->has_list &&new->picture_count)) {
        consider_files(search, old, new);
    } else {
        frames_pair(&old->items[LIST_FRAMES], &new->items[LIST_FRAMES], consider_frames, search);
        search->ran_out_of_memory |=
            !textures_pair(&old->items[LIST_TEXTURES], &new->items[LIST_TEXTURES], consider_textures, search);
    }
    return !search->ran_out_of_memory || FAIL(error, "out of memory");
}

bool changes_find(const char *const operands[SIDE_COUNT], struct array *changes, size_t *same_count,
                  struct error *error)
{
    struct search search = {.changes = changes};
    bool ok = read_operand(operands[SIDE_OLD], &search.operands[SIDE_OLD], error) &&
              read_operand(operands[SIDE_NEW], &search.operands[SIDE_NEW], error) &&
              pair_operands(&search, operands, error);
    *same_count = search.same_count;
    for (struct operand *operand = search.operands; operand < search.operands + SIDE_COUNT; operand++) {
        for (size_t i = 0; i < LIST_COUNT; i++)
            array_free(&operand->items[i]);
        for (int i = 0; i < operand->picture_count; i++)
            free(operand->pictures[i]);
        free(operand->pictures);
    }
    return ok;
}

void changes_free(struct array *changes)
{
    FOR_EACH_ITEM(struct change, change, changes)
        free_change(change);
    array_free(changes);
}
