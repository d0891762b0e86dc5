/** PostgreSQL's types and built-in routines, one family to a sub-package. */
package org.patois.postgresql;
