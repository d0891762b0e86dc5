/**
 * What keeps transactions apart: locks, their drafts over the latest commit, and serializability.
 */
@API(status = API.Status.INTERNAL)
package org.patois.transaction;

import org.apiguardian.api.API;
