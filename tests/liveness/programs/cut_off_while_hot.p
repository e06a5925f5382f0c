// expect: safe open
// A run that an assumption cuts off might have cooled.
event Request; event Poll;
machine Main { start state Init { entry { announce Request; new Poller(); send this, Poll; } on Poll do { assume false; } } }
machine Poller { start state Busy { entry { send this, Poll; } on Poll goto Busy; } }
spec Answered observes Request { start cold state Idle { on Request goto Pending; } hot state Pending { } }
