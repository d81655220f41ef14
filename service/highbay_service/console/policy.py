"""Content security policies: no script but ours runs, and nothing comes from another host."""

from base64 import b64encode
from hashlib import sha256


def hashed(text: str) -> str:
    """The source that allows an inline script or style with exactly this text."""
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


def policy(scripts: str, styles: str, *more: str) -> str:
    directives = [
        "default-src 'none'",
        f"script-src {scripts}",
        # Plotly adds an empty style element to put its rules in, and styles text by attribute.
        f"style-src {styles} {hashed('')}",
        "style-src-attr 'unsafe-inline'",
        "base-uri 'none'",
        "form-action 'none'",
    ]
    return "; ".join([*directives, *more])


CONSOLE_POLICY = policy(
    "'self'", "'self'", "img-src 'self' data: blob:", "connect-src 'self'", "frame-ancestors 'none'"
)
