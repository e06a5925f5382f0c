// expect: safe
// uses: narrowed-choices
// Keys and values are only copied and compared for equality, so a few stand for all 10,000.
type tPut = (from: machine, key: int, value: int);
event Put: tPut; event Done; event Get: (from: machine, key: int); event Got: int;
machine Main { start state Init { entry { var store: machine; store = new Store(); new Client(store); new Client(store); } } }
machine Client { start state Init { entry (store: machine) {
  var key: int;
  key = choose(10000);
  send store, Put, (from = this, key = key, value = choose(10000));
  receive { case Done: { } }
  send store, Get, (from = this, key = key);
  receive { case Got: (value: int) { } }
} } }
machine Store {
  var rows: map[int, int];
  start state Serve {
    on Put do (put: tPut) { rows[put.key] = put.value; send put.from, Done; }
    on Get do (get: (from: machine, key: int)) { send get.from, Got, rows[get.key]; }
  }
}
spec ReadsWereWritten observes Put, Got {
  var written: set[int];
  start state Watch {
    on Put do (put: tPut) { written += (put.value); }
    on Got do (value: int) { assert value in written; }
  }
}
