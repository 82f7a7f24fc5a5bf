/* Where the files under resources/ are, once compiled in. */
#pragma once

#define RS_RESOURCE_PATH "/io/github/retescope/Retescope"
