/* Puts a message together as one line of plain text, and sends it. */
#include "icd/core/report.h"

#include "icd/core/file.h"
#include "icd/core/instance.h"
#include "icd/core/messenger.h"
#include "include/text.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MAX_BODY_B 1024
#define MAX_NAME_B 256

/* No longer than PIPE_BUF, so that the lines of several threads or processes never mix. */
struct line {
    char text[4096];
    size_t length;
};

static const struct {
    const char *prefix;
    enum log_level level;
    VkDebugUtilsMessageSeverityFlagBitsEXT bit;
} severities[] = {
    [SEVERITY_TRACE] = {"ferry: trace: ", LOG_TRACE, VK_DEBUG_UTILS_MESSAGE_SEVERITY_VERBOSE_BIT_EXT},
    [SEVERITY_WARNING] = {"ferry: warning: ", LOG_WARN, VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT},
    [SEVERITY_ERROR] = {"ferry: error: ", LOG_WARN, VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT},
};

static const char *type_name(VkObjectType type)
{
    static const char *const names[] = {
        [VK_OBJECT_TYPE_INSTANCE] = "instance",
        [VK_OBJECT_TYPE_DEVICE] = "device",
        [VK_OBJECT_TYPE_QUEUE] = "queue",
        [VK_OBJECT_TYPE_SEMAPHORE] = "semaphore",
        [VK_OBJECT_TYPE_COMMAND_BUFFER] = "command buffer",
        [VK_OBJECT_TYPE_FENCE] = "fence",
        [VK_OBJECT_TYPE_DEVICE_MEMORY] = "memory",
        [VK_OBJECT_TYPE_BUFFER] = "buffer",
        [VK_OBJECT_TYPE_IMAGE] = "image",
        [VK_OBJECT_TYPE_EVENT] = "event",
        [VK_OBJECT_TYPE_QUERY_POOL] = "query pool",
        [VK_OBJECT_TYPE_IMAGE_VIEW] = "image view",
        [VK_OBJECT_TYPE_RENDER_PASS] = "render pass",
        [VK_OBJECT_TYPE_FRAMEBUFFER] = "framebuffer",
        [VK_OBJECT_TYPE_COMMAND_POOL] = "command pool",
    };
    if (type == VK_OBJECT_TYPE_SURFACE_KHR)
        return "surface";
    if (type == VK_OBJECT_TYPE_SWAPCHAIN_KHR)
        return "swapchain";
    return (size_t)type < ARRAY_SIZE(names) && names[type] ? names[type] : "object";
}

/* Appends whole characters, and \xNN for a byte that is not one, until about `limit_B` have been added. */
static void append_cut(struct line *line, const char *text, size_t limit_B)
{
    size_t end = MIN(line->length + limit_B, sizeof(line->text) - sizeof("\\xNN...\n"));
    while (*text && line->length < end) {
        size_t length = printable_length((const uint8_t *)text);
        memcpy(line->text + line->length, text, length);
        line->length += length ? length : (size_t)sprintf(line->text + line->length, "\\x%02x", (uint8_t)*text);
        text += MAX(length, 1);
        if (*text && line->length >= end)
            line->length += sprintf(line->text + line->length, "...");
    }
    line->text[line->length] = '\0';
}

static void append(struct line *line, const char *text)
{
    append_cut(line, text, sizeof(line->text) / 2);
}

static void append_object(struct line *line, const VkDebugUtilsObjectNameInfoEXT *object)
{
    append(line, type_name(object->objectType));
    if (object->pObjectName) {
        append(line, " \"");
        append_cut(line, object->pObjectName, MAX_NAME_B);
        append(line, "\"");
    } else {
        char handle[sizeof(" 0x") + 16];
        snprintf(handle, sizeof(handle), " 0x%" PRIx64, object->objectHandle);
        append(line, handle);
    }
}

/* command: body (image "name", buffer 0x1234) [VUID] */
static void compose(struct line *line, const struct report *header, const char *body,
                    const VkDebugUtilsMessengerCallbackDataEXT *data)
{
    if (header->command) {
        append(line, header->command);
        append(line, ": ");
    }
    append(line, body);
    for (uint32_t i = 0; i < data->objectCount; i++) {
        append(line, i ? ", " : " (");
        append_object(line, &data->pObjects[i]);
    }
    append(line, data->objectCount ? ")" : "");
    if (header->id) {
        append(line, " [");
        append(line, header->id);
        append(line, "]");
    }
}

/* Past stdio, whose buffer and orientation are the program's. */
static void print(int fd, struct line *line)
{
    line->text[line->length] = '\n';
    file_append(fd, line->text, line->length + 1);
    line->text[line->length] = '\0';
}

/* Opened for each error, so the file exists only if there was one. */
static void print_to_file(const char *path, struct line *line)
{
    int fd = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    if (fd >= 0) {
        print(fd, line);
        close(fd);
    }
}

void report_list(struct instance *instance, const struct report *header, const char *format, va_list arguments)
{
    char body[MAX_BODY_B];
    vsnprintf(body, sizeof(body), format, arguments);

    struct line line = {0};
    append(&line, severities[header->severity].prefix);
    VkDebugUtilsObjectNameInfoEXT objects[ARRAY_SIZE(header->objects)];
    VkDebugUtilsMessengerCallbackDataEXT data = {
        VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = header->id ? header->id : "ferry",
        .pMessage = line.text + line.length,
        .pObjects = objects,
    };
    VkDebugUtilsMessageTypeFlagsEXT type =
        header->id ? VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT : VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;

    pthread_mutex_lock(&instance->lock);
    for (size_t i = 0; i < ARRAY_SIZE(objects); i++) {
        const struct label *label = header->objects[i];
        if (label)
            objects[data.objectCount++] = (VkDebugUtilsObjectNameInfoEXT){
                VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL, label->type, label->handle, label->name};
    }
    compose(&line, header, body, &data);
    /* Printed first, since a callback may well end the program. */
    if (instance->settings.log >= severities[header->severity].level)
        print(STDERR_FILENO, &line);
    if (header->severity == SEVERITY_ERROR && instance->settings.errors_path[0])
        print_to_file(instance->settings.errors_path, &line);
    if (header->severity == SEVERITY_ERROR)
        channel_send_error(&instance->channel, data.pMessage);
    messengers_call(instance, severities[header->severity].bit, type, &data);
    pthread_mutex_unlock(&instance->lock);
}

void report(struct instance *instance, const struct report *header, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_list(instance, header, format, arguments);
    va_end(arguments);
}
