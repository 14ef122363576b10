import type { Rules } from "./detector.js";

export const security = {
  hardcoded_secret: {
    what: "A key in a provider's known format, a private key, a password in a URL, or a real-looking value that code names as a password.",
    why: "Anyone who can read the repository or its history can use it.",
    remedy: "Revoke it, and read its replacement from the environment or a secret store.",
    reads: "code and settings",
  },
  possible_secret: {
    what: "A random-looking value named as a key, token or secret, or a password in a settings file.",
    why: "If it is a private one, anyone who can read the repository or its history can use it.",
    remedy: "Find out what it gives access to. If that is private, revoke it and read a new one from the environment.",
    reads: "code and settings",
    byName: true,
  },
  sql_string: {
    what: "An SQL statement with a parameter, a field or request data joined or formatted into it as a value.",
    why: "A value that holds a quote breaks the query, or rewrites it.",
    remedy: "Pass the value as a bound parameter.",
  },
  weak_hash: {
    what: "MD4, MD5 or SHA-1 applied to a password.",
    why: "These hashes are so fast that a leaked one is soon guessed.",
    remedy: "Use Argon2, scrypt or bcrypt.",
    byName: true,
  },
  dynamic_eval: {
    what: "eval, exec or new Function on anything but a fixed string.",
    why: "Whoever controls the string controls the program.",
    remedy: "Parse the data, or look the action up in a table.",
  },
} satisfies Rules;
