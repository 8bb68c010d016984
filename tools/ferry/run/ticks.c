/* Turns the expected frames and textures into digests, and those that were ticked back into requests. */
#include "tools/ferry/run/ticks.h"

#include "tools/ferry/lists/hashes.h"

static int compare_digests(const void *left, const void *right)
{
    const struct expected *a = left, *b = right;
    return COMPARE(a->digest, b->digest);
}

void ticks_offer(const struct run *run, struct ledger *ledger)
{
    uint32_t count = 0;
    FOR_EACH_ITEM(const struct listed_frame, frame, &run->frames.expectation.wanted) {
        ledger->expected[count] = (struct expected){frame_digest(frame->record, ledger->wishes), count};
        count++;
    }
    FOR_EACH_ITEM(const struct texture_record, texture, &run->textures.expectation.wanted) {
        ledger->expected[count] = (struct expected){texture_digest(texture), count};
        count++;
    }
    qsort(ledger->expected, count, sizeof(struct expected), compare_digests);
}

void ticks_collect(struct run *run, const struct ledger *ledger)
{
    const struct listed_frame *frames = run->frames.expectation.wanted.items;
    const struct texture_record *textures = run->textures.expectation.wanted.items;
    size_t frame_count = run->frames.expectation.wanted.count, count = ticks_count(run);
    for (const struct expected *expected = ledger->expected; expected < ledger->expected + count; expected++) {
        /* The program can write to the ledger. */
        uint32_t index = expected->index;
        if (!expected->is_ticked || index >= count)
            continue;
        if (index >= frame_count) {
            textures_take(&run->textures, &(struct request){.texture = textures[index - frame_count]},
                          &(struct answer){0});
            continue;
        }
        struct request request = {.stream_order = expected->extras.stream_order, .frame = frames[index].record};
        request.frame.id.stream = expected->extras.stream;
        request.frame.skipped_draw_count = expected->extras.skipped_draw_count;
        frames_take(&run->frames, &request, &(struct answer){0});
    }
}
