#include "cli/options/p_check_flags.h"

#include <initializer_list>

namespace plateau::cli {
namespace {

void accept_strategies(OptionParser& parser, std::vector<std::string>& ignored) {
  parser.group("");
  for (const char* name : {"--sch-random", "--sch-pos", "--sch-feedback", "--sch-feedbackpos",
                           "--sch-rl", "--sch-statistical", "--conflict-analysis"}) {
    parser.flag(name, [name, &ignored] { ignored.emplace_back(name); }, "");
  }
  for (const char* name :
       {"--mode", "--sch-pct", "--sch-fairpct", "--sch-feedbackpct", "--sch-probabilistic",
        "--sch-coverage", "--sch-pex", "--discard-after"}) {
    parser.word({name, "VALUE", ""},
                [name, &ignored](const std::string&) { ignored.emplace_back(name); });
  }
  parser.alias("-md", "--mode");
  parser.alias("-sp", "--sch-probabilistic");
}

void refuse_the_rest(OptionParser& parser) {
  const auto refuse = [&](std::initializer_list<const char*> names, const std::string& advice) {
    for (const char* name : names) parser.refuse(name, "belongs to `p check`; " + advice);
  };
  refuse({"--replay", "-r"},
         "save a bug with --trace FILE or -o DIR, and run it again with `plateau replay FILE`");
  refuse({"--graph", "--graph-bug"}, "--html FILE draws a bug as a message sequence chart");
  refuse({"--xml-trace"}, "--trace FILE and -o DIR write traces as JSON, --junit FILE writes XML");
  refuse({"--explore"},
         "Plateau ends a test at its first bug and goes on with the other tests; limit it with -s "
         "or -t");
  refuse({"--fail-on-maxsteps"},
         "Plateau takes no run for a bug because it is long; --fail-on-spin fails a local loop, "
         "and a hot state fails a run that never gets done");
  refuse({"--liveness-temperature-threshold"},
         "Plateau searches for runs that stay hot, and needs no threshold");
  refuse({"--debug", "-d"}, "-v shows the progress and every step of a trace");
  refuse({"--pattern"}, "steer the search with a spec or a smaller test");
  refuse({"--psym-args", "--jvm-args", "--checker-args"},
         "Plateau starts no other checker; see `plateau check --help` for its own options");
}

}  // namespace

void add_p_check_flags(OptionParser& parser, std::vector<std::string>& ignored) {
  parser.alias("-tc", "--testcase");
  parser.alias("-t", "--timeout");
  parser.alias("-m", "--memory");
  parser.alias("--memout", "--memory");
  parser.alias("-s", "--schedules");
  parser.alias("-i", "--schedules");
  parser.alias("--iterations", "--schedules");
  parser.alias("-ms", "--max-steps");
  parser.alias("-o", "--outdir");
  parser.alias("-v", "--verbose");
  accept_strategies(parser, ignored);
  refuse_the_rest(parser);
}

}  // namespace plateau::cli
