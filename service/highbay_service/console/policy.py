"""Content security policies: no script but ours runs, and nothing comes from another host."""

import re
from base64 import b64encode
from hashlib import sha256

from highbay_service.console.files import PLOTLY

# The style elements that Plotly adds: an empty one to put its rules in, and one for maps.
_PLOTLY_STYLES = [b"", *re.findall(rb"textContent='(\.maplibregl[^']*)'", PLOTLY.read_bytes())]


def hashed(content: bytes) -> str:
    """The source that allows an inline script or style with exactly this content."""
    return f"'sha256-{b64encode(sha256(content).digest()).decode()}'"


def policy(scripts: str, styles: str, *more: str) -> str:
    directives = [
        "default-src 'none'",
        f"script-src {scripts}",
        f"style-src {styles} {' '.join(map(hashed, _PLOTLY_STYLES))}",
        # Plotly styles the text of a chart by attribute.
        "style-src-attr 'unsafe-inline'",
        "base-uri 'none'",
        "form-action 'none'",
    ]
    return "; ".join([*directives, *more])


CONSOLE_POLICY = policy(
    "'self'", "'self'", "img-src 'self' data: blob:", "connect-src 'self'", "frame-ancestors 'none'"
)
