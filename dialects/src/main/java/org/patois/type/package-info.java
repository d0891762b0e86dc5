/** The type model that all dialects share, with arrays and rows. */
package org.patois.type;
