// expect tc: assertion
// P's checker passes over what only PVerifier reads, and runs the rest.
event Ping;
machine Main { start state Init { entry { send this, Ping; } on Ping do { assert false, "reached"; } } }  // tc
pure twice(n: int): int = n + n;
invariant trivial: forall (m: machine) :: m == m;
test tc [main = Main]: { Main };
