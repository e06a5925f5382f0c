// Ctrl-C and SIGTERM as a request to finish with what is known.
#pragma once

namespace plateau {

// From now on these signals only set interrupted(), and a closed pipe loses no result file.
// One that comes more than a second after the first kills the process.
void catch_interrupts();

bool interrupted();

}  // namespace plateau
