/** Time zones: by region, by abbreviation, and in POSIX notation. */
package org.patois.postgresql.datetime.zone;
