// expect: safe
// uses: forgotten-order
// Twelve numbers are listed in any of 12! orders, which only `in` and `sizeof` look at.
event Next;

machine Main {
  var seen: map[int, seq[int]];
  var log: seq[int];

  start state Init {
    entry {
      var empty: seq[int];
      seen[0] = empty;
      log = empty;
      log += (0, 2);
      log += (1, 1);
      goto Listing;
    }
  }

  state Listing {
    entry {
      var number: int;
      number = choose(12) * 2;
      if (!(number in seen[0])) { seen[0] += (sizeof(seen[0]), number); }
      assert sizeof(seen[0]) <= 12 && log[0] == 2;
      send this, Next;
    }
    on Next goto Listing;
  }
}
