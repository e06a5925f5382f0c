// The only run fails after more than a thousand steps.
event Ball: int;

machine Main {
  var partner: machine;
  var rallies: int;
  start state Playing {
    entry {
      partner = new Partner(this);
      send partner, Ball, 0;
    }
    on Ball do (number: int) {
      rallies = rallies + 1;
      assert rallies < 300, "tired";
      send partner, Ball, rallies;
    }
  }
}

machine Partner {
  var server: machine;
  start state Playing {
    entry (creator: machine) { server = creator; }
    on Ball do (number: int) { send server, Ball, number; }
  }
}
