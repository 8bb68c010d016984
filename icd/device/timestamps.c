/* Calibrated timestamps. The device's clock is the host's monotonic one. */
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "include/host_clock.h"

static VkResult get_time_domains(VkPhysicalDevice device, uint32_t *count, VkTimeDomainEXT *out)
{
    static const VkTimeDomainEXT domains[] = {VK_TIME_DOMAIN_DEVICE_EXT, VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT,
                                              VK_TIME_DOMAIN_CLOCK_MONOTONIC_RAW_EXT};
    struct enumeration list = enumerate(count, out, ARRAY_SIZE(domains));
    for (uint32_t i = 0; i < list.fill_count; i++)
        out[i] = domains[i];
    return list.result;
}

static VkResult get_timestamps(VkDevice device, uint32_t count, const VkCalibratedTimestampInfoEXT *infos,
                               uint64_t *timestamps, uint64_t *deviation_ns)
{
    uint64_t start_ns = clock_now_ns();
    for (uint32_t i = 0; i < count; i++)
        timestamps[i] = infos[i].timeDomain == VK_TIME_DOMAIN_CLOCK_MONOTONIC_RAW_EXT
                            ? clock_read_ns(CLOCK_MONOTONIC_RAW)
                            : start_ns;
    *deviation_ns = clock_now_ns() - start_ns + 1;
    return VK_SUCCESS;
}

const struct entry_point timestamps_entry_points[] = {
    ENTRY(PHYSICAL_DEVICE, EXT_calibrated_timestamps, vkGetPhysicalDeviceCalibrateableTimeDomainsEXT, get_time_domains),
    UNTYPED_ENTRY(PHYSICAL_DEVICE, KHR_calibrated_timestamps, vkGetPhysicalDeviceCalibrateableTimeDomainsKHR,
                  get_time_domains),
    ENTRY(DEVICE, EXT_calibrated_timestamps, vkGetCalibratedTimestampsEXT, get_timestamps),
    UNTYPED_ENTRY(DEVICE, KHR_calibrated_timestamps, vkGetCalibratedTimestampsKHR, get_timestamps),
    {0},
};
