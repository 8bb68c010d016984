/* Takes a run's frames as they come, and says how they differ from those expected. */
#include "tools/ferry/run/frames.h"

#include "tools/ferry/lists/hashes.h"

bool frames_prepare(struct run_frames *frames, struct error *error)
{
    struct expectation *expectation = &frames->expectation;
    expectation->form = &hashes_form;
    expectation->list_name = HASHES_FILE;
    expectation->flag = "capture";
    return expectation_prepare(expectation, "FERRY_CAPTURE", error);
}

int frames_take(struct run_frames *frames, const struct request *request, struct answer *answer)
{
    answer->is_left_out = frames->limit && frames->count == frames->limit;
    if (answer->is_left_out)
        return -1;
    answer->is_last = ++frames->count == frames->limit;
    if (!frames->expectation.path)
        return -1;

    struct listed_frame frame = {request->frame, {request->stream_order, request->frame.id.number}};
    frame.record.format[sizeof(frame.record.format) - 1] = '\0';
    expectation_add(&frames->expectation, &frame);
    return request->has_picture ? expectation_make_picture(&frames->expectation, frame_file(frame.record.id).text) : -1;
}

struct frame_comparison {
    struct run_frames *frames;
    uint64_t most_missing, skipped_draw_count;
};

static void compare_frame(void *context, const struct listed_frame *wanted, const struct listed_frame *got)
{
    struct frame_comparison *comparison = context;
    struct error fault;
    if (!got && !comparison->most_missing)
        return;
    comparison->most_missing -= !got;
    comparison->skipped_draw_count += got ? got->record.skipped_draw_count : 0;
    if (got && wanted) {
        fault = frame_difference(&wanted->record, &got->record, !comparison->frames->ignores_draw_counts);
        if (!fault.text[0])
            return;
        error_set(&fault, "frame %s differs: %s", frame_name(got->place).text, fault.text);
    } else {
        error_set(&fault, "frame %s is %s", frame_name((got ?: wanted)->place).text, got ? "extra" : "missing");
    }
    expectation_fault(&comparison->frames->expectation, fault.text, got ? frame_file(got->record.id).text : NULL);
}

bool frames_compare(struct run_frames *frames, bool is_whole, struct error *error)
{
    struct expectation *expectation = &frames->expectation;
    struct frame_comparison comparison = {frames, !is_whole       ? 0
                                                  : frames->limit ? frames->limit - frames->count
                                                                  : UINT64_MAX};
    frames_pair(&expectation->wanted, &expectation->got, compare_frame, &comparison);

    struct error remark = {""};
    if (!is_whole)
        error_set(&remark, ", which lists %zu, before the run failed", expectation->wanted.count);
    else if (comparison.skipped_draw_count)
        error_set(&remark, "; %" PRIu64 " skipped draw%s went untested", comparison.skipped_draw_count,
                  plural(comparison.skipped_draw_count));
    return expectation_conclude(expectation, remark.text, is_whole, error);
}

void frames_name_by_place(struct run_frames *frames)
{
    FOR_EACH_ITEM(struct listed_frame, frame, &frames->expectation.got)
        frame->record.id = frame->place;
}
