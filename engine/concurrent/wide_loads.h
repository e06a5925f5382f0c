// Some tables are read a cache line at a time while others write to them, and what changes under
// such a load is ignored. ThreadSanitizer cannot know that, so for it they are read piece by piece.
#pragma once

#if defined(__SANITIZE_THREAD__)
#define PLATEAU_AVOIDS_WIDE_LOADS
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define PLATEAU_AVOIDS_WIDE_LOADS
#endif
#endif
