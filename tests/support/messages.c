/* Collects the messages of the loader, the validation layer and Ferry, and words the harness's own failures. */
#include "tests/support/support.h"

#include <pthread.h>

#define MAX_MESSAGES 64

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char current_case[512];
static unsigned message_count;
static struct message {
    char text[2048];
    char during[sizeof(current_case)];
} messages[MAX_MESSAGES], first_taken;

static VKAPI_ATTR VkBool32 VKAPI_CALL keep_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                   VkDebugUtilsMessageTypeFlagsEXT types,
                                                   const VkDebugUtilsMessengerCallbackDataEXT *data, void *user)
{
    pthread_mutex_lock(&lock);
    if (message_count < MAX_MESSAGES) {
        struct message *message = &messages[message_count++];
        snprintf(message->text, sizeof(message->text), "[%s] %s", data->pMessageIdName ?: "", data->pMessage);
        memcpy(message->during, current_case, sizeof(current_case));
    }
    pthread_mutex_unlock(&lock);
    return VK_FALSE;
}

const VkDebugUtilsMessengerCreateInfoEXT messenger_info = {
    .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
    .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
    .pfnUserCallback = keep_message,
};

unsigned take_messages(const char *text)
{
    unsigned kept = 0, taken = 0;
    pthread_mutex_lock(&lock);
    for (unsigned i = 0; i < message_count; i++) {
        if (!strstr(messages[i].text, text))
            memmove(&messages[kept++], &messages[i], sizeof(messages[i]));
        else if (taken++ == 0)
            first_taken = messages[i];
    }
    message_count = kept;
    pthread_mutex_unlock(&lock);
    return taken;
}

const char *next_message(void)
{
    pthread_mutex_lock(&lock);
    bool found = message_count;
    if (found) {
        first_taken = messages[0];
        memmove(messages, messages + 1, --message_count * sizeof(*messages));
    }
    pthread_mutex_unlock(&lock);
    return found ? first_taken.text : NULL;
}

unsigned report_unexpected_messages(void)
{
    pthread_mutex_lock(&lock);
    unsigned count = message_count;
    for (unsigned i = 0; i < MIN(count, 8); i++)
        fprintf(stderr, "Unexpected message (%s): %s\n", messages[i].during, messages[i].text);
    message_count = 0;
    pthread_mutex_unlock(&lock);
    return count;
}

const char *expect_message(const char *text)
{
    if (!take_messages(text))
        fail_case("no message has \"%s\"", text);
    return first_taken.text;
}

void expect_refusal(VkCommandBuffer cmd, const char *vuid)
{
    assert_result(vkEndCommandBuffer(cmd), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_message(vuid);
}

void expect_device_lost(VkCommandBuffer cmd, const char *vuid)
{
    discard_device_after_test();
    end(cmd);
    VkResult result = vkQueueSubmit(
        gpu.queue, 1, INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &cmd), VK_NULL_HANDLE);
    assert_true(result == VK_SUCCESS || result == VK_ERROR_DEVICE_LOST);
    assert_result(vkQueueWaitIdle(gpu.queue), VK_ERROR_DEVICE_LOST);
    expect_message(vuid);
}

void set_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    pthread_mutex_lock(&lock);
    vsnprintf(current_case, sizeof(current_case), format, arguments);
    pthread_mutex_unlock(&lock);
    va_end(arguments);
}

void fail_case_at(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "Failed (%s): ", current_case);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    _fail(file, line);
}

void check_result(VkResult result, VkResult expected, const char *call, const char *file, int line)
{
    if (result != expected)
        fail_case_at(file, line, "%s gave %d, not %d", call, result, expected);
}

void check_bytes(const void *actual, const void *expected, size_t size_B, const char *file, int line)
{
    if (memcmp(actual, expected, size_B) == 0)
        return;
    const uint8_t *a = actual, *b = expected;
    size_t at_B = 0;
    while (a[at_B] == b[at_B])
        at_B++;
    fail_case_at(file, line, "byte %zu of %zu is %u, not %u", at_B, size_B, a[at_B], b[at_B]);
}
