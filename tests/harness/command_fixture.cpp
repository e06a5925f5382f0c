#include "tests/harness/command_fixture.h"

#include "support/system/files.h"

namespace plateau::tests {

std::string CommandTest::program(const std::string& name) {
  return PLATEAU_SOURCE_DIR "/tests/harness/programs/" + name;
}

Finished CommandTest::run(const Arguments& arguments) const {
  return run_plateau(arguments, {folder.path()});
}

Answer CommandTest::ask(Arguments arguments) const {
  arguments.insert(arguments.begin() + 1, "--json");
  Answer answer{run(arguments)};
  answer.document = json::parse(answer.out);
  if (!answer.document.at("results").empty()) answer.result = answer.document["results"][0];
  return answer;
}

std::string CommandTest::edited(const std::string& name, const std::string& from,
                                const std::string& to) const {
  std::string text = read_file(program(name), 1 << 20);
  return folder.write("edited.p", text.replace(text.find(from), from.size(), to));
}

std::string CommandTest::hostile_program() const {
  const std::string text = "\"</script><img src=x onerror=document.title='owned'>\x1b[2J\x07\"";
  return folder.write("<b>hostile\x1b[1m.p", R"(
    event Note: string;
    machine Main {
      var kept: string;
      start state Only {
        entry { send this, Note, )" + text + R"(; }
        on Note do (note: string) { kept = note; print note; assert false, note; }
      }
    })");
}

}  // namespace plateau::tests
