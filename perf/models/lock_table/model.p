// A table of shared and exclusive locks, written as one machine that lists what may happen next
// and picks from the list. Checks that a written record has no reader.

fun CLIENTS(): int { return 3; }
fun RECORDS(): int { return 2; }
fun VERSIONS(): int { return 2; }

enum tVerb { Read, Upgrade, Release, Commit }
type tAction = (verb: tVerb, client: int, record: int);

event eStep;

machine Main {
  var readers: map[int, set[int]];
  var writer: map[int, int];
  var version: map[int, int];

  start state Serving {
    entry {
      var record: int;
      while (record < RECORDS()) {
        readers[record] = default(set[int]);
        version[record] = 0;
        record = record + 1;
      }
      send this, eStep;
    }
    on eStep do {
      Apply(choose(Enabled()));
      send this, eStep;
    }
  }

  fun Enabled(): seq[tAction] {
    var actions: seq[tAction];
    var record: int;
    var client: int;
    while (record < RECORDS()) {
      if (record in writer) {
        assert sizeof(readers[record]) == 0, "a record is read while it is written";
        actions += (sizeof(actions), (verb = Commit, client = writer[record], record = record));
      } else {
        client = 0;
        while (client < CLIENTS()) {
          if (client in readers[record]) {
            actions += (sizeof(actions), (verb = Release, client = client, record = record));
            if (sizeof(readers[record]) == 1) {
              actions += (sizeof(actions), (verb = Upgrade, client = client, record = record));
            }
          } else {
            actions += (sizeof(actions), (verb = Read, client = client, record = record));
          }
          client = client + 1;
        }
      }
      record = record + 1;
    }
    return actions;
  }

  fun Apply(action: tAction) {
    if (action.verb == Read) {
      readers[action.record] += (action.client);
    } else if (action.verb == Commit) {
      writer -= action.record;
      version[action.record] = (version[action.record] + 1) % VERSIONS();
    } else {
      readers[action.record] -= (action.client);
      if (action.verb == Upgrade) writer[action.record] = action.client;
    }
  }
}
