/** What an engine's module implements. */
package org.patois.spi;
