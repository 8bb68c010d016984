/* The partitions of BC6H and BC7. */
#pragma once

/* Where the partitions into each number of subsets begin. */
enum { BPTC_ONE_SUBSET = 0, BPTC_TWO_SUBSETS = 1, BPTC_THREE_SUBSETS = 65, BPTC_PARTITION_COUNT = 129 };

/* A letter for each texel in row order names its subset. A capital marks the anchor, whose index is a bit shorter. */
extern const char bptc_partitions[BPTC_PARTITION_COUNT][17];
