/* Tells kinds of file apart and hands each to its reader. */
#include "tools/ferry/picture/storage.h"
#include "tools/ferry/picture/png.h"

#include <stdlib.h>
#include <string.h>

enum { KIND_PNG };

/* The other kinds without a parser are here to be named in the refusal. */
static const struct {
    const char *magic, *name;
    texture_parser *parse;
} kinds[] = {
    [KIND_PNG] = {PNG_MAGIC},
    {KTX2_MAGIC, .parse = ktx2_parse},
    {KTX1_MAGIC, .parse = ktx1_parse},
    {DDS_MAGIC, .parse = dds_parse},
    {ASTC_MAGIC, .parse = astc_parse},
    {"\xff\xd8\xff", "JPEG"},
    {"GIF8", "GIF"},
    {"\x89PNG", "a PNG that was damaged by a transfer as text"},
    {"version https://git-lfs", "a Git LFS pointer"},
};

/* An index in `kinds`, or their count. A file that ends within a magic number is a truncated one of that kind. */
static size_t kind_of(const uint8_t *start, size_t size_B)
{
    size_t kind = 0;
    while (kind < ARRAY_SIZE(kinds) && memcmp(start, kinds[kind].magic, MIN(size_B, strlen(kinds[kind].magic))) != 0)
        kind++;
    return kind;
}

static bool is_readable(const void *context, const uint8_t *start, size_t size_B, struct error *error)
{
    size_t kind = kind_of(start, size_B);
    if (size_B == 0)
        return FAIL(error, "the file is empty");
    if (kind == ARRAY_SIZE(kinds))
        return FAIL(error, "not a PNG, KTX, DDS or ASTC file");
    return !kinds[kind].name || FAIL(error, "not a PNG, KTX, DDS or ASTC file: it is %s", kinds[kind].name);
}

static bool decode(struct client *client, const struct bytes *file, const struct selection *selection,
                   struct picture *picture)
{
    size_t kind = kind_of(file->data, file->size_B);
    if (kind == KIND_PNG && (selection->level || selection->layer))
        return FAIL(&client->error, "a PNG has only level 0 and layer 0");
    if (kind == KIND_PNG)
        return png_decode(file, picture, &client->error);
    struct texture texture = {0};
    bool ok = kinds[kind].parse(file->data, file->size_B, selection, &texture, &client->error) &&
              (client->device || open_ferry(client)) && texture_decode(client, &texture, selection->raw, picture);
    free(texture.unpacked);
    return ok;
}

bool picture_load(struct client *client, const char *path, const struct selection *selection, struct picture *picture)
{
    struct bytes file;
    *picture = (struct picture){0};
    bool ok = file_read(path, is_readable, NULL, &file, &client->error) && decode(client, &file, selection, picture);
    free(file.data);
    return ok || FAIL(&client->error, "cannot read '%.256s': %s", path, client->error.text);
}

bool picture_load_dump(struct client *client, const char *path, const struct dump *dump, bool raw,
                       struct picture *picture)
{
    struct bytes file;
    *picture = (struct picture){0};
    bool ok = file_read(path, NULL, NULL, &file, &client->error) && dump_decode(client, dump, &file, raw, picture);
    free(file.data);
    return ok || FAIL(&client->error, "cannot read '%.256s': %s", path, client->error.text);
}

bool picture_check_name(const char *path, struct error *error)
{
    static const char *const others[] = {".ktx2", ".ktx", ".dds", ".astc", ".jpg",
                                         ".jpeg", ".gif", ".bmp", ".webp", ".tiff"};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < ARRAY_SIZE(others); i++)
        if (strcasecmp(extension, others[i]) == 0)
            return FAIL(error, "cannot write '%.256s': the result is always a PNG, so name it .png", path);
    return true;
}

bool picture_save(const struct picture *picture, const char *path, struct error *error)
{
    struct bytes file;
    bool ok = png_encode(picture, &file, error) && file_replace(path, &file, error);
    free(file.data);
    return ok || FAIL(error, "cannot write '%.256s': %s", path, error->text);
}
