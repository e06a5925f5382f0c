// expect AddedToSet: runtime: null is added to a set
// expect Inserted: runtime: null is used as a map's key
// expect Assigned: runtime: null is used as a map's key
// expect LookedFor: runtime: null is used as a map's key
// expect Removed: runtime: null is used as a map's key
// expect Allowed: safe

machine AddedToSet {
  var peers: set[machine];
  var leader: machine;
  start state S { entry { peers += (leader); } }  // AddedToSet
}

machine Inserted {
  var m: map[any, int];
  start state S { entry { m += (null, 1); } }  // Inserted
}

machine Assigned {
  var m: (inner: map[event, int]);
  var e: event;
  start state S { entry { m.inner[e] = 1; } }  // Assigned
}

machine LookedFor {
  var m: map[machine, int];
  var unread: bool;
  start state S { entry { unread = default(machine) in m; } }  // LookedFor
}

machine Removed {
  var m: map[machine, int];
  start state S { entry { m -= default(machine); } }  // Removed
}

machine Allowed {
  var nobody: machine;
  var peers: set[machine];
  var queue: seq[machine];
  var owners: map[int, machine];
  start state S { entry {
    peers -= nobody;
    queue += (0, nobody);
    owners[0] = nobody;
    assert !(nobody in peers) && nobody in queue && nobody in values(owners);
  } }
}
