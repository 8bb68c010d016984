/* The dependencies and layout transitions of a render pass object, as barriers. */
#pragma once

#include "icd/pass/render_pass.h"

/* Those on the way into a subpass, or out of the pass if `subpass` is VK_SUBPASS_EXTERNAL. */
void lower_pass_barriers(struct command *command, uint32_t subpass);
