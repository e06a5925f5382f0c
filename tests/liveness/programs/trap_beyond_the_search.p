// expect: unsafe
// No search gets past the many ways to start, but a random run does, and few states follow its end.
event Request; event Poll; event Response;
machine Main { var digits: seq[int]; var sum: int;
  start state Drawing {
    entry { digits += (0, choose(7)); sum = (sum * 3 + digits[sizeof(digits) / 2]) % 1000; assert sum >= 0;
      if (sizeof(digits) == 40) { goto Polling; } send this, Poll; }
    on Poll goto Drawing; }
  state Polling { entry { announce Request; send this, Poll; } on Poll do { send this, Poll; } } }
spec Answered observes Request, Response {
  start cold state Idle { on Request goto Pending; }
  hot state Pending { on Response goto Idle; }
}
