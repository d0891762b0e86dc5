/** What a dialect's values and expressions mean in other systems: Calcite, and JDBC sources. */
package org.patois.interop;
