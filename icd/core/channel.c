/* Sends requests to the runs that the process is in, and writes in their ledgers. */
#include "icd/core/channel.h"

#include "include/channel_socket.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static int send_request(const struct request *request, int answer_fd)
{
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return errno;
    struct sockaddr_un path = run_address(&request->key, false), name = run_address(&request->key, true);
    bool reached = connect(fd, (struct sockaddr *)&path, sizeof(path)) == 0 ||
                   connect(fd, (struct sockaddr *)&name, sizeof(name)) == 0;
    int failure = reached ? message_send(fd, request, sizeof(*request), answer_fd, 0) : errno;
    close(fd);
    return failure;
}

/* Should the command die first, the kernel closes its end of the pair, which ends the wait. */
static int ask(const struct run_link *run, struct request *request, struct answer *answer, int *passed)
{
    int pair[2];
    *passed = -1;
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair) != 0)
        return errno;
    request->key = run->key;
    int failure = send_request(request, pair[1]);
    close(pair[1]);
    failure = failure ?: message_receive(pair[0], answer, sizeof(*answer), passed, 0);
    close(pair[0]);
    return failure;
}

/* 0 for a file that could shrink under its mapping, which would kill the program. */
static size_t sealed_size_B(int fd)
{
    struct stat status;
    int seals = fcntl(fd, F_GET_SEALS);
    return seals > 0 && (seals & F_SEAL_SHRINK) && fstat(fd, &status) == 0 ? status.st_size : 0;
}

static int join(struct run_link *run)
{
    int fd, failure = ask(run, &(struct request){.kind = REQUEST_LEDGER}, &(struct answer){0}, &fd);
    run->ledger_B = sealed_size_B(fd);
    if (!failure && run->ledger_B < sizeof(struct ledger))
        failure = EPROTO;
    if (!failure) {
        run->ledger = mmap(NULL, run->ledger_B, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
        failure = run->ledger == MAP_FAILED ? errno : 0;
    }
    if (fd >= 0)
        close(fd);
    return failure;
}

int channel_open(struct channel_end *channel)
{
    const char *keys = secure_getenv(RUN_VARIABLE) ?: "";
    int failure = 0;
    for (size_t i = 0; i < MIN(strlen(keys) / sizeof(struct run_key), MAX_NESTED_RUNS); i++) {
        struct run_link *run = &channel->runs[channel->run_count];
        memcpy(&run->key, keys + i * sizeof(run->key), sizeof(run->key));
        int cause = join(run);
        failure = failure ?: cause;
        if (!cause) {
            channel->wishes |= run->ledger->wishes;
            channel->run_count++;
        }
    }
    return failure;
}

void channel_close(struct channel_end *channel)
{
    for (uint32_t i = 0; i < channel->run_count; i++)
        munmap(channel->runs[i].ledger, channel->runs[i].ledger_B);
    *channel = (struct channel_end){0};
}

uint64_t channel_count(const struct channel_end *channel, enum count kind, uint64_t amount)
{
    uint64_t total = 0;
    for (uint32_t i = 0; i < channel->run_count; i++)
        total = atomic_fetch_add(&channel->runs[i].ledger->counts[kind], amount) + amount;
    return total;
}

void channel_send_error(const struct channel_end *channel, const char *text)
{
    struct request request = {.kind = REQUEST_ERROR};
    memcpy(request.error, text, strnlen(text, sizeof(request.error) - 1));
    for (const struct run_link *run = channel->runs; run < channel->runs + channel->run_count; run++)
        if (!run->ledger->counts[COUNT_ERRORS]++ || (run->ledger->wishes & WISH_STOP_ON_ERROR))
            ask(run, &request, &(struct answer){0}, &(int){0});
}

static struct expected *find_first(struct expected *first, struct expected *end, uint64_t digest)
{
    while (first < end) {
        struct expected *middle = first + (end - first) / 2;
        if (middle->digest < digest)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

/* False if the run must be asked. It wants no picture of what it expects. */
static bool tick_off(const struct run_link *run, struct request *request)
{
    struct ledger *ledger = run->ledger;
    struct expected *end = ledger->expected + (run->ledger_B - sizeof(*ledger)) / sizeof(*end);
    const struct frame_record *frame = request->kind == REQUEST_FRAME ? &request->frame : NULL;
    uint64_t digest = frame ? frame_digest(*frame, ledger->wishes) : texture_digest(&request->texture);
    struct expected *first = find_first(ledger->expected, end, digest);
    if (first == end || first->digest != digest)
        return false;
    request->has_picture = false;
    size_t index = ledger->wishes & WISH_NO_TICKS ? SIZE_MAX : first->used_count++;
    if (index >= (size_t)(end - first) || first[index].digest != digest)
        return false;
    if (frame)
        first[index].extras = (struct frame_extras){request->stream_order, frame->id.stream, frame->skipped_draw_count};
    first[index].is_ticked = true;
    return true;
}

void channel_stop(const struct channel_end *channel)
{
    for (const struct run_link *run = channel->runs; run < channel->runs + channel->run_count; run++)
        ask(run, &(struct request){.kind = REQUEST_STOP}, &(struct answer){0}, &(int){0});
}

int channel_offer(const struct channel_end *channel, struct request *request, struct answer *answer, int *picture_fd)
{
    int failure = 0;
    enum wish wish = request->kind == REQUEST_FRAME ? WISH_FRAMES : WISH_TEXTURES;
    *answer = (struct answer){0};
    *picture_fd = -1;
    for (uint32_t i = 0; i < channel->run_count && !failure && !answer->is_left_out; i++) {
        if (!(channel->runs[i].ledger->wishes & wish) || tick_off(&channel->runs[i], request))
            continue;
        struct answer own = {0};
        int fd;
        failure = ask(&channel->runs[i], request, &own, &fd);
        answer->is_left_out = own.is_left_out;
        answer->is_last |= own.is_last;
        if (fd >= 0) {
            *picture_fd = fd;
            request->has_picture = false;
        }
    }
    return failure;
}
