// expect Reordered: safe
// expect UnreadField: safe
// expect MissingField: runtime: field value is missing from (key = 1,)
// expect OnlyPrinted: runtime: field value is missing from (key = 1,)
// expect AssignsMissing: runtime: field value is missing from (key = 1,)
// expect IllTyped: runtime: field value has another type than declared in (key = 1, value = "a")
// expect Overwritten: safe
// expect ChangesWithin: runtime: field items has another type
// expect OrderDecidesEquality: assertion
// expect PassedOn: safe
// expect InCollections: safe
// expect Unnamed: runtime: field 1 is missing from (1,)
// expect Ignored: safe
// expect Taken: runtime: cannot cast "one" to int
// expect TakenAsAny: safe
// expect Received: runtime: cannot cast "one" to int
// expect NullUnused: safe
// expect NullUsed: runtime: cannot cast null to int
// expect Announced: runtime: Number carries int, not "one"
// expect CastByName: safe

type tPut = (key: int, value: int);
event Put: tPut;
event Wide: (key: int, value: int, note: string);
event Batch: (items: set[tPut]);
event Pair: (int, int);
event Number: int;

fun Post(target: machine, message: event, payload: any) { send target, message, payload; }

machine Reordered { start state S {
  entry { Post(this, Put, (value = 7, key = 1)); }
  on Put do (put: tPut) { assert put.key == 1 && put.value == 7; }
} }

machine UnreadField { start state S {
  entry { Post(this, Put, (key = 1,)); }
  on Put do (put: tPut) { var copy: tPut; copy = put; assert copy.key == 1; }
} }

machine MissingField { start state S {
  entry { Post(this, Put, (key = 1,)); }
  on Put do (put: tPut) { assert put.value == 0; }  // MissingField
} }

machine OnlyPrinted {
  var kept: (key: any, value: any);
  start state S {
    entry { Post(this, Put, (key = 1,)); send this, Number, 0; }
    on Put do (put: tPut) { kept = put; }
    on Number do { print format("{0}", kept.value); }  // OnlyPrinted
  }
}

machine AssignsMissing { start state S {
  entry { Post(this, Put, (key = 1,)); }
  on Put do (put: tPut) { put.value = 1; }  // AssignsMissing
} }

machine IllTyped { start state S {
  entry { Post(this, Put, (key = 1, value = "a")); }
  on Put do (put: tPut) { assert put.key == 1; put.key = put.value; }  // IllTyped
} }

machine Overwritten { start state S {
  entry { Post(this, Put, (key = 1, value = "a")); }
  on Put do (put: tPut) { put.value = 2; assert put == (key = 1, value = 2); }
} }

machine ChangesWithin { start state S {
  entry { Post(this, Batch, (items = 3,)); }
  on Batch do (batch: (items: set[tPut])) { batch.items += (default(tPut)); }  // ChangesWithin
} }

machine OrderDecidesEquality { start state S {
  entry { Post(this, Put, (value = 7, key = 1)); }
  on Put do (put: tPut) { assert put == (key = 1, value = 7); }  // OrderDecidesEquality
} }

machine PassedOn { start state S {
  entry { Post(this, Put, (note = "n", key = 1, value = 7)); }
  on Put do (put: tPut) { put.key = 2; Post(this, Wide, put); }
  on Wide do (wide: (key: int, value: int, note: string)) {
    assert wide.note == "n" && wide.key == 2 && wide.value == 7;
  }
} }

machine InCollections { start state S {
  entry {
    var puts: set[(value: int, key: int)];
    puts += ((value = 1, key = 9));
    puts += ((value = 2, key = 8));
    assert puts[0].key == 9;
    Post(this, Batch, (items = puts,));
  }
  on Batch do (batch: (items: set[tPut])) {
    assert batch.items[0].key == 9 && batch.items[1].value == 2;
    assert batch.items[0] in batch.items && batch.items[1] in batch.items;
  }
} }

machine Unnamed { start state S {
  entry { Post(this, Pair, (1, 2, 3)); Post(this, Pair, (1,)); }
  on Pair do (pair: (int, int)) { assert pair.0 + pair.1 == 3; }  // Unnamed
} }

machine Ignored { start state S {
  entry { Post(this, Number, "one"); }
  on Number do { }
} }

machine Taken { start state S {
  entry { Post(this, Number, "one"); }
  on Number do (n: int) { }  // Taken
} }

machine TakenAsAny { start state S {
  entry { Post(this, Number, "one"); }
  on Number do (n: any) { assert n == "one"; }
} }

machine Received { start state S { entry {
  Post(this, Number, "one");
  receive { case Number: (n: int) { } }  // Received
} } }

machine NullUnused { start state S {
  entry { Post(this, Put, null); }
  on Put do (put: tPut) { }
} }

machine NullUsed {
  var e: event;
  start state S {
    entry { e = Number; raise e; }
    on Number do (n: int) { assert n >= 0; }  // NullUsed
  }
}

machine Announced {
  var e: event;
  start state S { entry { e = Number; announce e, "one"; } }  // Announced
}

machine CastByName {
  var a: any;
  start state S { entry { a = (y = 2, z = 3, x = 1); assert (a as (x: int, y: int)).x == 1; } }
}
