// For the cost of liveness: hot in nearly every state, and able to cool from each.
spec FirstKeyIsWritten observes eUpdate {
  start hot state Waiting {
    on eUpdate do (update: tUpdate) {
      if (update.key == 0) {
        goto Written;
      }
    }
  }

  cold state Written {
    on eUpdate do (update: tUpdate) {
      if (update.key != 0) {
        goto Waiting;
      }
    }
  }
}
