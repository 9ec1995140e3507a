/* A check that allows more than one value: "any", or an object such as {"between": [1, 9]}. */
#ifndef CONFORMANCE_SCRIPT_RULE_H
#define CONFORMANCE_SCRIPT_RULE_H

#include "conformance/script/sequence.h"

#define RULE_KEYS "between", "one_of", "where", "save"

bool is_rule(const json_t *value);

/* Each tries a rule or an assertion on made-up answers, so that a fault in it shows before the run.
 */
void rule_rehearse(scope *names, const json_t *rule);
void assertion_rehearse(scope *names, const json_t *assertion);

bool element_allows(scope *names, element expected, uint32_t seen);
bool assertion_holds(scope *names, const json_t *assertion);

/* Each appends text for a person. */
void element_format(scope *names, element expected, sw_buffer *out);
void number_format(uint32_t value, sw_buffer *out);

#endif
