#include <sys/stat.h>
#include <unistd.h>

#include "frontend/source/limits.h"
#include "tests/frontend/source/loading.h"
#include "tests/harness/temp_folder.h"

namespace plateau::frontend {
namespace {

class Projects : public testing::Test {
 protected:
  void project(const std::string& name, const std::vector<std::string>& inputs,
               const std::vector<std::string>& includes = {}) const {
    std::string xml = "<Project>\n<ProjectName>X</ProjectName><InputFiles>";
    for (const auto& input : inputs) xml += "\n<PFile>" + input + "</PFile>";
    xml += "</InputFiles>";
    for (const auto& other : includes) xml += "\n<IncludeProject>" + other + "</IncludeProject>";
    folder.write(name, xml + "</Project>");
  }

  void empty_files(const std::vector<std::string>& names) const {
    for (const auto& name : names) folder.write(name, "");
  }

  Loaded load_in(std::vector<std::string> names) const {
    for (auto& name : names) name = folder.path(name);
    return load(names);
  }

  // What is said, then the files that were read, with the folder's own path left out.
  std::string outcome(const std::vector<std::string>& names) const {
    const Loaded loaded = load_in(names);
    std::string text = rendered(loaded.warnings) + rendered(loaded.errors);
    if (loaded.program) {
      for (const SourceFile& file : loaded.program->sources.files) text += file.path + " ";
    }
    for (std::size_t at = 0; (at = text.find(folder.path(""))) != std::string::npos;) {
      text.erase(at, folder.path("").size());
    }
    return text;
  }

  tests::TempFolder folder;
};

TEST_F(Projects, AFolderGivesItsPFilesInOrderWithoutHiddenOrGeneratedOnes) {
  empty_files({"b.p", "a/z.P", "a/._z.p", ".git/c.p", "PGenerated/d.p", "notes.txt"});
  EXPECT_EQ(outcome({""}), "a/z.P b.p ");
}

TEST_F(Projects, AFileIsReadOnceHoweverItIsReached) {
  empty_files({"src/a.p"});
  ASSERT_EQ(symlink("..", folder.path("src/loop").c_str()), 0);
  ASSERT_EQ(symlink("a.p", folder.path("src/b.p").c_str()), 0);
  EXPECT_EQ(outcome({"src/a.p", "", "src/../src/a.p"}), "src/a.p ");
}

TEST_F(Projects, AFolderWithAProjectFileUsesIt) {
  empty_files({"app/PSrc/deep/a.p", "app/one.p", "app/unlisted.p", "app/Foreign.cs"});
  project("app/App.pproj", {"./PSrc/", "one.p", "Foreign.cs"});
  EXPECT_EQ(outcome({"app"}), "app/PSrc/deep/a.p app/one.p ");
  EXPECT_EQ(outcome({""}), "app/PSrc/deep/a.p app/one.p ");
}

TEST_F(Projects, PathsWrittenOnWindowsAreFound) {
  empty_files({"app/PSrc/A & B.p", "Lib/lib.p"});
  project("app/App.pproj", {"\n  .\\psrc\\a &amp; b.p  "}, {"..\\lib\\LIB.pproj"});
  project("Lib/Lib.pproj", {"."});
  EXPECT_EQ(outcome({"app/App.pproj"}), "app/PSrc/A & B.p Lib/lib.p ");
}

TEST_F(Projects, AProjectFileMayBeUtf16) {
  empty_files({"a.p"});
  std::string bytes = "\xFF\xFE";
  for (const char c :
       std::string("<?xml version='1.0' encoding='utf-16'?>\r\n"
                   "<Project><InputFiles><PFile>a.p</PFile></InputFiles></Project>")) {
    bytes += {c, '\0'};
  }
  folder.write("A.pproj", bytes);
  EXPECT_EQ(outcome({""}), "a.p ");
}

TEST_F(Projects, ProjectsMayIncludeEachOtherAndKeepTheirOwnTests) {
  folder.write("a/a.p", "machine A { start state S {} } test ta [main = A]: { A, B };");
  folder.write("b/b.p", "machine B { start state S {} } test tb [main = B]: { B };");
  project("a/A.pproj", {"."}, {"../b/B.pproj", "A.pproj"});
  project("b/B.pproj", {"."}, {"../a/A.pproj"});
  ASSERT_EQ(outcome({"a"}), "a/a.p b/b.p ");
  EXPECT_EQ(names_of_tests(load_in({"a"}).program->tests), std::vector<std::string>{"ta"});
  EXPECT_EQ(load_in({"a", "b"}).program->tests.size(), 2);
}

TEST_F(Projects, AnIncludedProjectsTestsRunIfTheirFileLiesOutsideItsFolder) {
  folder.write("app/a.p", "machine A { start state S {} }");
  folder.write("lib/in/l.p", "test inside [main = A]: { A };");
  folder.write("libtests/t.p", "test outside [main = A]: { A };");
  project("app/App.pproj", {"."}, {"../lib/Lib.pproj"});
  project("lib/Lib.pproj", {".", "../libtests"});
  EXPECT_EQ(names_of_tests(load_in({"app"}).program->tests), std::vector<std::string>{"outside"});
}

TEST_F(Projects, ANestedInclusionStartsFromTheMainProjectOrElseFromItsOwn) {
  empty_files({"app/app.p", "lib/net/net.p", "lib/clock/clock.p", "lib/log/log.p"});
  project("app/App.pproj", {"."}, {"../lib/net/Net.pproj"});
  project("lib/net/Net.pproj", {"."}, {"../lib/clock/Clock.pproj", "../log/Log.pproj"});
  project("lib/clock/Clock.pproj", {"."});
  project("lib/log/Log.pproj", {"."});
  EXPECT_EQ(outcome({"app"}), "app/app.p lib/net/net.p lib/clock/clock.p lib/log/log.p ");
}

TEST_F(Projects, AMissingFileIsAnErrorAndAMissingFolderAWarning) {
  empty_files({"main.p"});
  project("A.pproj", {"main.p", "PForeign/"});
  EXPECT_EQ(outcome({"A.pproj"}),
            "A.pproj:4:8: warning: cannot find 'PForeign/'\n"
            "  <PFile>PForeign/</PFile></InputFiles></Project>\n         ^\nmain.p ");
  project("A.pproj", {"mian.p"});
  EXPECT_TRUE(outcome({""}).starts_with(
      "A.pproj:3:8: error: cannot find 'mian.p'; did you mean 'main.p'?"));
  project("A.pproj", {"main.p"}, {"Gone.pproj"});
  EXPECT_TRUE(outcome({""}).starts_with("A.pproj:4:17: error: cannot find 'Gone.pproj'"));
}

TEST_F(Projects, ABadProjectFileIsRefusedAtItsFault) {
  const std::vector<Refusal> cases = {
      {"<Project>\n<InputFiles>\n</Project>", "A.pproj:3:3: error: this is not well-formed XML"},
      {"", "A.pproj:1:1: error: this is not well-formed XML"},
      {"<Project/>", "A.pproj:1:2: error: this project names no files"},
      {"<P><InputFile/></P>", "A.pproj:1:5: error: unexpected <InputFile>; did you mean"},
      {"<P><PFile>a.p</PFile></P>", "A.pproj:1:5: error: unexpected <PFile>; it belongs inside"},
      {"<P><InputFiles><PFile/></InputFiles></P>", "A.pproj:1:17: error: <PFile> is empty"},
  };
  for (const auto& [xml, start] : cases) {
    folder.write("A.pproj", xml);
    EXPECT_EQ(outcome({""}).substr(0, start.size()), start);
  }
}

TEST_F(Projects, ABadPathIsRefusedWithItsCause) {
  empty_files({"main.p", "none/notes.txt", "two/A.pproj", "two/B.pproj"});
  folder.write("big.p", std::string(kMaxFileBytes + 1, ' '));
  ASSERT_EQ(mkfifo(folder.path("pipe.p").c_str(), 0600), 0);
  const std::vector<Refusal> cases = {
      {"mains.p", "no such file or folder; did you mean 'main.p'?"},
      {"none", "this folder holds no .p or .pproj file"},
      {"none/notes.txt", "expected a .p file, a .pproj file or a folder"},
      {"two", "this folder holds several projects; name one of them: two/A.pproj, two/B.pproj"},
      {"big.p", "this file is larger than the limit of 8 MB"},
      {"pipe.p", "this is not a regular file"},
  };
  for (const auto& [path, cause] : cases) {
    EXPECT_EQ(outcome({path}), std::string(path).append(": error: ").append(cause).append("\n"));
  }
}

}  // namespace
}  // namespace plateau::frontend
