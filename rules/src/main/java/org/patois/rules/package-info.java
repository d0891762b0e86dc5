/**
 * Rewrites of relational plans. No rule changes an answer, makes a query fail that would have
 * succeeded, or repeats a volatile call.
 */
@API(status = API.Status.INTERNAL)
package org.patois.rules;

import org.apiguardian.api.API;
