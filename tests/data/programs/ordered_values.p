// expect: safe
// uses: narrowed-choices forgotten-order
// Bids are only copied and ordered.
event Bid: int; event Winner: int;
machine Main { start state Init { entry { var house: machine; house = new House(); new Bidder(house); new Bidder(house); new Bidder(house); } } }
machine Bidder { start state Init { entry (house: machine) { send house, Bid, choose(10000); } } }
machine House {
  var best: int;
  var bids: int;
  start state Open { on Bid do (bid: int) { if (bid > best) { best = bid; } bids = bids + 1; if (bids == 3) { announce Winner, best; } } }
}
spec HighestWins observes Bid, Winner {
  var seen: set[int];
  start state Watch {
    on Bid do (bid: int) { seen += (bid); }
    on Winner do (best: int) { var bid: int; foreach (bid in seen) { assert bid <= best; } }
  }
}
