/** Runs dialects over the schemas of a Calcite host, and offers our tables to one. */
package org.patois.host;
