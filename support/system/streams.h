// The standard streams, where they cannot be written.
#pragma once

namespace plateau {

// From now on a write to a stream that was closed at the start, or past the limit on a file's size,
// fails. Otherwise the one goes to the next file opened, and the other kills the process.
void let_bad_writes_fail();

// Flushes standard output. True if some of it was lost, other than to a reader who has left.
bool output_was_lost();

}  // namespace plateau
