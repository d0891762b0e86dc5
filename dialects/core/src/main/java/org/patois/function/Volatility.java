package org.patois.function;

import org.apiguardian.api.API;

/** What a function's result depends on, and so how early and how often it may be called. */
@API(status = API.Status.STABLE)
public enum Volatility {
  /** Its arguments alone. */
  IMMUTABLE,
  /** Also the session. A method that takes a Session is at least this. */
  STABLE,
  /** Each call may differ. */
  VOLATILE
}
