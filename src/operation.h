/*
 * The four pixel operations that every command lowers to. They arrive checked: no box is empty or
 * outside its surface.
 */
#pragma once

#include "formats/format.h"
#include "memory/surface.h"

enum rotation { ROTATE_0, ROTATE_90, ROTATE_180, ROTATE_270 };

static inline bool rotation_transposes(enum rotation rotation)
{
    return rotation == ROTATE_90 || rotation == ROTATE_270;
}

/* A transposed extent is no wider than an image. */
static inline struct extent extent_rotated(struct extent extent, enum rotation rotation)
{
    return rotation_transposes(rotation) ? (struct extent){extent.height_el, (uint32_t)extent.width_el, extent.depth}
                                         : extent;
}

/*
 * Copies elements of one size. The extent is the source's. Both windows are their box's lowest corner, so rotating
 * by 90° fills a box with width and height swapped. In a source of w × h, element (i, j) lands at (h−1−j, i) for 90°,
 * (w−1−i, h−1−j) for 180° and (j, w−1−i) for 270°. Boxes that share memory give undefined bytes, and no other harm.
 */
struct copy {
    struct window src, dst;
    struct extent extent;
    enum rotation rotation;
};

struct fill {
    struct window dst;
    struct extent extent;
    uint8_t element[MAX_ELEMENT_B];
};

enum filter {
    FILTER_NEAREST,
    FILTER_LINEAR,
    FILTER_CATMULL_ROM,
    FILTER_ZERO_TANGENT_CARDINAL,
    FILTER_B_SPLINE,
    FILTER_MITCHELL_NETRAVALI,
};

/* One side of a blit: a level, or one layer of it, and the region's two corners as the command gives them. */
struct blit_side {
    struct surface surface;
    const struct format *format; /* has one plane */
    VkExtent3D extent_px;        /* of the level: filters clamp to this */
    VkOffset3D corners_px[2];    /* in either order on each axis; a source box may be empty */
};

/*
 * Both formats are integer with the same sign, and the filter is nearest, or neither is integer. A cubic source is one
 * slice deep. Between equal formats, nearest keeps every bit. The rotation is that of VK_QCOM_rotated_copy_commands.
 */
struct blit {
    struct blit_side src, dst;
    enum filter filter;
    enum rotation rotation;
};

#define MAX_SAMPLES 64

/* Taking one sample is a copy, so it is no mode here. */
enum resolve_mode { RESOLVE_AVERAGE, RESOLVE_MIN, RESOLVE_MAX };

/* Joins the slices src.z to src.z + sample_count − 1 into the slice dst.z. */
struct resolve {
    struct window src, dst;
    uint32_t width_el, height_el;
    uint32_t sample_count;
    const struct format *format; /* plain, with no stand-in; an sRGB format averages in linear light */
    enum resolve_mode mode;
};

enum operation_kind { OPERATION_COPY, OPERATION_FILL, OPERATION_BLIT, OPERATION_RESOLVE, OPERATION_KIND_COUNT };

struct operation {
    enum operation_kind kind;
    bool waits; /* for all operations before it; set by operations_order() */
    union {
        struct copy copy;
        struct fill fill;
        struct blit blit;
        struct resolve resolve;
    };
};

/*
 * Prepares the operations of one command to run side by side: those whose destinations may overlap still take effect
 * in their order. Takes time about in proportion to their number, and cannot fail.
 */
void operations_order(struct operation *operations, size_t count);
