// expect: safe
// uses: shifted-counters forgotten-histories
// The spec keeps every order, but only ever looks at the last.
event Order: (from: machine, id: int, large: bool); event Filled: (id: int, large: bool);
machine Main {
  var shop: machine;
  var next: int;
  start state Init { entry { shop = new Shop(); goto Ordering; } }
  state Ordering {
    entry { next = next + 1; send shop, Order, (from = this, id = next, large = $); }
    on Filled goto Ordering;
  }
}
machine Shop { start state Open { on Order do (order: (from: machine, id: int, large: bool)) {
  send order.from, Filled, (id = order.id, large = order.large);
} } }
spec AsOrdered observes Order, Filled {
  var orders: map[int, bool];
  start state Watch {
    on Order do (order: (from: machine, id: int, large: bool)) { orders[order.id] = order.large; }
    on Filled do (done: (id: int, large: bool)) { assert orders[done.id] == done.large; }
  }
}
