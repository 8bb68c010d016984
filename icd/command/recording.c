/* Stores commands, in chunks that grow from a small one in the recording itself. */
#include "icd/command/recording.h"

#include "icd/check/data_checks.h"
#include "src/executor/engine.h"

#include <stdalign.h>
#include <string.h>

/* What running any command costs, in the bytes that a copy moves meanwhile. */
#define COMMAND_COST_B 512

#define FIRST_ROOM_B 832
#define LEAST_CHUNK_B 4096
#define MOST_CHUNK_B (512 << 10)

/* Heads the piece that it is in. */
struct chunk {
    alignas(max_align_t) struct piece piece;
    struct chunk *previous;
    size_t size_B;
};

struct recording *recording_create(struct device *device)
{
    struct recording *recording = malloc(sizeof(*recording) + FIRST_ROOM_B);
    if (recording)
        *recording = (struct recording){
            .references = 1, .pages = device->pages, .room = (uint8_t *)(recording + 1), .room_B = FIRST_ROOM_B};
    return recording;
}

void recording_retain(struct recording *recording)
{
    recording->references++;
}

void recording_release(struct recording *recording)
{
    if (!recording || --recording->references)
        return;
    for (const struct recorded *command = recording->first; command; command = command->next)
        if (!command->next || command->next->uses.items != command->uses.items)
            FOR_EACH_ITEM(struct weak_ref *, use, &command->uses)
                weak_ref_release(*use);
    FOR_EACH_ITEM(struct recording *, secondary, &recording->secondaries)
        recording_release(*secondary);
    array_free(&recording->secondaries);
    while (recording->chunk) {
        struct piece piece = recording->chunk->piece;
        recording->chunk = recording->chunk->previous;
        page_pool_give(piece);
    }
    free(recording);
}

static bool add_chunk(struct recording *recording, size_t least_B)
{
    size_t size_B = recording->chunk ? MIN(4 * recording->chunk->size_B, MOST_CHUNK_B) : LEAST_CHUNK_B;
    size_B = MAX(size_B, add_saturating(least_B, sizeof(struct chunk)));
    struct piece piece = page_pool_take(recording->pages, size_B, 1, PIECE_ANYTHING);
    struct chunk *chunk = (struct chunk *)piece.bytes;
    if (!chunk)
        return false;
    *chunk = (struct chunk){piece, recording->chunk, size_B};
    recording->chunk = chunk;
    recording->room = (uint8_t *)(chunk + 1);
    recording->room_B = size_B - sizeof(*chunk);
    return true;
}

/* Aligned for anything that a command holds. */
static void *take_room(struct command *command, const void *data, size_t size_B)
{
    struct recording *recording = command->recording;
    size_t taken_B = align_up(size_B, alignof(uint64_t));
    if (taken_B > recording->room_B && !add_chunk(recording, taken_B))
        return call_check_allocation(&command->call, NULL);
    void *room = recording->room;
    recording->room += taken_B;
    recording->room_B -= taken_B;
    return data ? memcpy(room, data, size_B) : room;
}

void *command_keep(struct command *command, const void *data, size_t size_B)
{
    void *kept = call_is_sound(&command->call) ? take_room(command, data, size_B) : NULL;
    command->work.data = kept;
    return kept;
}

static struct array stored(struct command *command, const struct array *array, size_t item_B)
{
    return (struct array){array->count ? take_room(command, array->items, array->count * item_B) : NULL, array->count};
}

static void add_cost(struct recording *recording, const struct work *work, uint64_t fixed_B)
{
    recording->cost_B = add_saturating(recording->cost_B, fixed_B);
    FOR_EACH_ITEM(const struct operation, operation, &work->operations)
        recording->cost_B = add_saturating(recording->cost_B, operation_cost_B(operation));
}

static bool uses_are_equal(const struct array *a, const struct array *b)
{
    return a->count == b->count && (!a->count || memcmp(a->items, b->items, a->count * sizeof(struct weak_ref *)) == 0);
}

static bool has_only_operations(const struct work *work)
{
    return work->operations.count && !work->action && !work->accesses.count && !work->barriers.count &&
           !work->condition.word;
}

/* Many small commands of one kind become one, whose operations go on where the arena's room starts. */
static bool append_to_last(struct recording *recording, const struct work *work)
{
    struct array *operations = &recording->last->work.operations;
    size_t size_B = work->operations.count * sizeof(struct operation);
    if (recording->last->work.names != work->names || !has_only_operations(&recording->last->work) ||
        !has_only_operations(work) || size_B > recording->room_B ||
        (uint8_t *)operations->items + operations->count * sizeof(struct operation) != recording->room)
        return false;
    memcpy(recording->room, work->operations.items, size_B);
    operations->count += work->operations.count;
    recording->room += size_B;
    recording->room_B -= size_B;
    add_cost(recording, work, 0);
    return true;
}

void command_store(struct command *command, command_replay *replay)
{
    struct recording *recording = command->recording;
    const struct work *work = &command->work;
    bool shares_uses = recording->last && uses_are_equal(&recording->last->uses, &command->call.uses);
    if (shares_uses && append_to_last(recording, work))
        return;
    struct recorded *recorded = take_room(command, NULL, sizeof(*recorded));
    if (!recorded)
        return;

    *recorded = (struct recorded){
        NULL, shares_uses ? recording->last->uses : stored(command, &command->call.uses, sizeof(struct weak_ref *)),
        replay, *work};
    recorded->work.operations = stored(command, &work->operations, sizeof(struct operation));
    recorded->work.accesses = stored(command, &work->accesses, sizeof(struct resource_access));
    recorded->work.barriers = stored(command, &work->barriers, sizeof(struct barrier));
    recorded->work.depth_claims = stored(command, &work->depth_claims, sizeof(struct depth_claim));
    if (!call_is_sound(&command->call))
        return;

    if (!shares_uses)
        FOR_EACH_ITEM(struct weak_ref *, use, &recorded->uses)
            weak_ref_retain(*use);
    *(recording->last ? &recording->last->next : &recording->first) = recorded;
    recording->last = recorded;
    add_cost(recording, work, work->may_block ? UINT64_MAX : COMMAND_COST_B);
}

void command_keep_secondary(struct command *command, struct recording *secondary)
{
    struct recording *recording = command->recording;
    struct recording **slot = call_push(&command->call, &recording->secondaries, sizeof(*slot));
    if (!slot)
        return;
    *slot = secondary;
    recording_retain(secondary);
    recording->depth = MAX(recording->depth, secondary->depth + 1);
    recording->cost_B = add_saturating(recording->cost_B, secondary->cost_B);
    recording->skipped_draw_count += secondary->skipped_draw_count;
}
