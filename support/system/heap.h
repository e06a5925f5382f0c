#pragma once

namespace plateau {

// Puts the main thread's first megabytes of heap on huge pages, where the system allows it. Faults
// on small pages take up to a third of a short check. For the start of the process.
void start_heap_on_huge_pages();

}  // namespace plateau
