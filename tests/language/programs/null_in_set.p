// expect Main: runtime: null is added
// P's sets and maps throw on a null element or key.
machine Main {
  var peers: set[machine];
  var leader: machine;
  start state Init { entry { peers += (leader); } }  // Main
}
