test tcOneClient [main = OneClient]:
  assert MutualExclusion, EveryRequestIsGranted in { OneClient, Server, Client };

test tcTwoClients [main = TwoClients]:
  assert MutualExclusion, EveryRequestIsGranted in { TwoClients, Server, Client };

test tcForgetfulClient [main = ForgetfulClient]:
  assert MutualExclusion, EveryRequestIsGranted in { ForgetfulClient, Server, Client };

machine OneClient {
  start state Starting {
    entry {
      var server: machine;
      server = new Server();
      new Client(server);
    }
  }
}

machine TwoClients {
  start state Starting {
    entry {
      var server: machine;
      server = new Server();
      new Client(server);
      new Client(server);
    }
  }
}

// Competes with a proper client, and never releases the lock.
machine ForgetfulClient {
  start state Starting {
    entry {
      var server: machine;
      server = new Server();
      new Client(server);
      send server, eAcquire, this;
    }
    ignore eGranted;
  }
}
