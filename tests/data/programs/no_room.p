// expect: unsafe spin
// Representatives with room between them would hide that neighbours have none.
machine Main { start state Init { entry {
  var low: int; var high: int; var middle: int;
  low = choose(12); high = choose(12);
  if (low < high) { middle = low; while (!(low < middle && middle < high)) { middle = choose(12); } }
} } }
