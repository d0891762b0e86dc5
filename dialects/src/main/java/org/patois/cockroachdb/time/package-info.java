/** CockroachDB's dates, times and intervals. Dates and local times are held as PostgreSQL's are. */
package org.patois.cockroachdb.time;
