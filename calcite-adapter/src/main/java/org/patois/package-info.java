/** The public API: a {@link org.patois.Patois} for each dialect, and what it gives a host. */
package org.patois;
