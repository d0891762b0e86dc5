/**
 * Runs large plans a batch at a time, on several threads. It gives the rows that the row operators
 * would, in the same order.
 */
@API(status = API.Status.INTERNAL)
package org.patois.flow;

import org.apiguardian.api.API;
