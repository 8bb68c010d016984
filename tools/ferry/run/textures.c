/* Takes a run's textures as they come, and says how they differ from those expected. */
#include "tools/ferry/run/textures.h"

#include "tools/ferry/base/command.h"
#include "tools/ferry/lists/textures.h"

#include <fnmatch.h>
#include <search.h>
#include <strings.h>
#include <unistd.h>

static bool matches(const char *pattern, const char *text)
{
    return text[0] && (strcasecmp(pattern, text) == 0 || fnmatch(pattern, text, FNM_CASEFOLD) == 0);
}

static bool is_ignored(const struct run_textures *textures, const struct texture_record *record)
{
    char full_format[sizeof("VK_FORMAT_") + sizeof(record->format)];
    stpcpy(stpcpy(full_format, "VK_FORMAT_"), record->format);
    FOR_EACH_ITEM(const char *, pattern, &textures->patterns) {
        bool names_in_full = strncasecmp(*pattern, "VK_", strlen("VK_")) == 0;
        if (matches(*pattern, record->name) || matches(*pattern, texture_size(record).text) ||
            matches(*pattern, names_in_full ? full_format : record->format) ||
            (strchr(*pattern, ' ') && matches(*pattern, texture_title(record).text)))
            return true;
    }
    return false;
}

/* Only what the folder's own list names is removed, so nothing of the user's is. */
static bool clear_folder(const char *folder, struct error *error)
{
    struct path list_path = path_in(folder, TEXTURES_FILE);
    struct array earlier;
    if (access(list_path.text, F_OK) != 0)
        return true;
    if (!list_read(&textures_form, list_path.text, &earlier, error))
        return FAIL(error, "%s; move that file away", error->text);
    FOR_EACH_ITEM(struct texture_record, record, &earlier)
        unlink(path_in(folder, texture_file(record).text).text);
    array_free(&earlier);
    return list_write(&textures_form, list_path.text, &earlier, error);
}

bool textures_prepare(struct run_textures *textures, struct error *error)
{
    struct expectation *expectation = &textures->expectation;
    expectation->form = &textures_form;
    expectation->list_name = TEXTURES_FILE;
    expectation->flag = "textures";
    if (!expectation_prepare(expectation, "FERRY_TEXTURES", error) ||
        (expectation->folder[0] && !clear_folder(expectation->folder, error)))
        return false;

    struct texture_record *wanted = expectation->wanted.items;
    size_t count = 0;
    FOR_EACH_ITEM(const struct texture_record, record, &expectation->wanted)
        if (!is_ignored(textures, record))
            wanted[count++] = *record;
    expectation->wanted.count = count;
    return true;
}

void textures_destroy(struct run_textures *textures)
{
    tdestroy(textures->seen_tree, free);
    expectation_destroy(&textures->expectation);
}

static bool note_if_new(struct run_textures *textures, const struct texture_record *record)
{
    if (tfind(record, &textures->seen_tree, texture_compare))
        return false;
    struct texture_record *copy = malloc(sizeof(*copy));
    if (!copy || !tsearch(memcpy(copy, record, sizeof(*copy)), &textures->seen_tree, texture_compare)) {
        textures->expectation.ran_out_of_memory = true;
        free(copy);
    }
    return true;
}

int textures_take(struct run_textures *textures, const struct request *request, struct answer *answer)
{
    struct texture_record record = request->texture;
    record.name[sizeof(record.name) - 1] = record.format[sizeof(record.format) - 1] = '\0';
    record.level_count = CLAMP(record.level_count, 1, MAX_TEXTURE_LEVELS);
    if (is_ignored(textures, &record)) {
        textures->ignored_count++;
        answer->is_left_out = true;
        return -1;
    }
    /* Which image gets which upload may depend on timing, so equal contents then count once. */
    answer->is_left_out = textures->takes_every_upload && !note_if_new(textures, &record);
    textures->count += !answer->is_left_out;
    if (answer->is_left_out || !textures->expectation.path)
        return -1;
    expectation_add(&textures->expectation, &record);
    return request->has_picture ? expectation_make_picture(&textures->expectation, texture_file(&record).text) : -1;
}

struct texture_comparison {
    struct expectation *expectation;
    bool is_whole;
};

static void compare_texture(void *context, const struct texture_record *wanted, const struct texture_record *got)
{
    const struct texture_comparison *comparison = context;
    struct error fault;
    if (got && wanted ? texture_compare(wanted, got) == 0 : !got && !comparison->is_whole)
        return;
    if (got && wanted)
        error_set(&fault, "texture %s differs: %s", texture_title(got).text, texture_difference(wanted, got).text);
    else
        error_set(&fault, "texture %s is %s", texture_title(got ?: wanted).text, got ? "extra" : "missing");
    expectation_fault(comparison->expectation, fault.text, got ? texture_file(got).text : NULL);
}

bool textures_compare(struct run_textures *textures, bool is_whole, struct error *error)
{
    struct expectation *expectation = &textures->expectation;
    if (!textures_pair(&expectation->wanted, &expectation->got, compare_texture,
                       &(struct texture_comparison){expectation, is_whole})) {
        say("out of memory");
        return FAIL(error, "out of memory");
    }
    return expectation_conclude(expectation, "", is_whole, error);
}
