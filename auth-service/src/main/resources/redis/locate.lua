-- Answers the node that holds a key.
-- KEYS: any key.
return {node()}
