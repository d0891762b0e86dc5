/** The frame of lexer and grammar, behind Calcite's parser interface. */
@API(status = API.Status.INTERNAL)
package org.patois.parse;

import org.apiguardian.api.API;
