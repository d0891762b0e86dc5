/** PostgreSQL's dates, times and intervals. */
package org.patois.postgresql.datetime;
