// One step has 10^12 outcomes, and a tenth of them fail.
event Numbers: (a: int, b: int, c: int);

machine Main {
  start state Drawing {
    entry { send this, Numbers, (a = choose(10000), b = choose(10000), c = choose(10000)); }
    on Numbers do (numbers: (a: int, b: int, c: int)) {
      assert numbers.a < 9000 || numbers.b + numbers.c < 0, "too large";
    }
  }
}
