// expect: safe
// uses: blurred-comparisons
// The numbers grow without end and cannot be shifted, but only decide who asks next. The count of
// open requests is compared too, and must stay exact.
event Ask: int;
event Answer: int;

machine Main {
  var peer: machine;
  var number, open: int;

  start state Init {
    entry { peer = new Peer(this); goto Asking; }
  }

  state Asking {
    entry {
      open = open + 1;
      assert open == 1;
      send peer, Ask, number;
    }
    on Answer do (best: int) {
      open = open - 1;
      if (best > number) { number = best; } else { number = 2 * number + choose(7); }
      goto Asking;
    }
  }
}

machine Peer {
  var main: machine;
  var best: int;

  start state Serving {
    entry (creator: machine) { main = creator; }
    on Ask do (number: int) {
      if (number < best) { send main, Answer, best; return; }
      best = best + choose(50);
      send main, Answer, number;
    }
  }
}
