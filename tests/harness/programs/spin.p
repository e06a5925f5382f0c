// The loop can go on forever, but some choice leaves it.
event Done;

machine Main {
  start state Dithering {
    entry {
      while ($) { }
      send this, Done;
    }
    ignore Done;
  }
}
