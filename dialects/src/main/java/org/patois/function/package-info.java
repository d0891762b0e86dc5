/** How functions, operators, casts and aggregates are declared and found. */
package org.patois.function;
