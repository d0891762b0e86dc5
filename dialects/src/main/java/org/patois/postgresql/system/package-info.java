/** Functions about the session and about any value, and the type of type names. */
package org.patois.postgresql.system;
