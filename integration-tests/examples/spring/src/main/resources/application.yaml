spring:
  application.name: shop
  datasource.url: jdbc:postgresql://localhost/shop
  jpa:
    hibernate.ddl-auto: update
    open-in-view: false
  jackson.property-naming-strategy: SNAKE_CASE

server.address: 127.0.0.1
management.endpoint.health.show-details: always

casaba:
  embedded.store: datasource
  worker.copy-logs: info
  queues:
    mail:
      max-attempts: 5
