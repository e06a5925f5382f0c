// expect: safe
// uses: unread-fields
// attempt grows for ever and decides nothing, though it shares a payload with a field that does.
type tPing = (from: machine, attempt: int);
event Ping: tPing; event Pong;
machine Main {
  var peer: machine;
  var attempt: int;
  start state Init { entry { peer = new Peer(); goto Asking; } }
  state Asking { entry { attempt = attempt + 1; send peer, Ping, (from = this, attempt = attempt); } on Pong goto Asking; }
}
machine Peer { start state Serve { on Ping do (ping: tPing) { send ping.from, Pong; } } }
