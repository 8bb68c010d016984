/* Counts calls, for FERRY_FAIL. */
#include "icd/core/instance.h"

#include "icd/core/report.h"

bool instance_fault(struct instance *instance, enum fault fault)
{
    static const char *const commands[FAULT_COUNT] = {"vkAllocateMemory", "vkMapMemory", "vkQueueSubmit",
                                                      "vkQueuePresentKHR", "vkAcquireNextImageKHR"};
    const struct settings *settings = &instance->settings;
    if (!settings->faults[fault].first ||
        !settings_fail_call(settings, fault, atomic_fetch_add(&instance->call_counts[fault], 1) + 1))
        return false;
    report(instance, &(struct report){SEVERITY_WARNING, .command = commands[fault]},
           "this call fails because FERRY_FAIL has %s", settings_spell_fault(settings, fault).text);
    return true;
}
