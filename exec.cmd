@rem npm scripts start with `exec` so that no shell stands between npm and the app to swallow
@rem signals. Windows has no such command, and finds this file instead.
@%*
