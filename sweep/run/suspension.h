// Notices that this process was held up: by Ctrl-Z, `scontrol suspend` or a frozen container. The
// clocks of its jobs run on meanwhile.
#pragma once

namespace plateau::sweep {

void watch_for_suspension();

// A freeze sends no signal, and shows only as a wait that took far longer than it was to.
void note_overslept(double seconds);

// Grows with each suspension.
unsigned suspensions();

}  // namespace plateau::sweep
