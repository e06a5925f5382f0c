#include "cli/commands/dispatch.h"

int main(int argc, char** argv) {
  return plateau::cli::dispatch({argv + 1, argv + argc});
}
