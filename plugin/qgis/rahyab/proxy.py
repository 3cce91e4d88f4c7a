"""QGIS's proxy, as the variables from which the program's libcurl takes one."""
from typing import Dict, Optional
from urllib.parse import quote, urlsplit

from qgis.core import QgsApplication, QgsSettings
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import QNetworkProxy, QNetworkProxyFactory, QNetworkProxyQuery

_Kind = QNetworkProxy.ProxyType


def _chosen_proxy(settings: QgsSettings) -> Optional[QNetworkProxy]:
    kind = settings.value("proxy/proxyType", "")
    if kind == "DefaultProxy":
        # Any secure address will do: the system is only asked which proxy it would take.
        proxies = QNetworkProxyFactory.systemProxyForQuery(QNetworkProxyQuery(QUrl("https://host")))
        return next((proxy for proxy in proxies if proxy.hostName()), None)
    port = str(settings.value("proxy/proxyPort", ""))
    proxy = QNetworkProxy(_Kind.Socks5Proxy if kind == "Socks5Proxy" else _Kind.HttpProxy,
                          settings.value("proxy/proxyHost", ""), int(port) if port.isdigit() else 0,
                          settings.value("proxy/proxyUser", ""),
                          settings.value("proxy/proxyPassword", ""))
    stored_login = settings.value("proxy/authcfg", "")
    if stored_login:
        QgsApplication.authManager().updateNetworkProxy(proxy, stored_login)
    return proxy if proxy.hostName() else None


def proxy_variables() -> Dict[str, str]:
    """Call it on the main thread, where QGIS may ask for its master password."""
    settings = QgsSettings()
    proxy = _chosen_proxy(settings) if settings.value("proxy/proxyEnabled", False, bool) else None
    if proxy is None:
        return {}
    scheme = "socks5h" if proxy.type() == _Kind.Socks5Proxy else "http"
    login = f"{quote(proxy.user(), '')}:{quote(proxy.password(), '')}@" if proxy.user() else ""
    port = f":{proxy.port()}" if proxy.port() else ""
    address = f"{scheme}://{login}{proxy.hostName()}{port}"
    exempt = settings.value("proxy/noProxyUrls", [], "QStringList") or []
    hosts = ",".join(urlsplit(url).hostname or url for url in exempt if url)
    return {"http_proxy": address, "https_proxy": address, "no_proxy": hosts, "NO_PROXY": hosts}
